"""Just enough of an SMTP server, on loopback, to take, refuse or ignore a message."""

import email
import email.policy
import socketserver


class MailServer(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Session)
        self.messages = []
        #: A command that holds one of these words is refused, or never answered.
        self.refuses = self.hangs_at = None


class _Session(socketserver.StreamRequestHandler):
    def handle(self):
        self.answer("greeting", "220 ready")
        for line in self.rfile:
            command = line.decode().strip().lower()
            if command != "data":
                self.answer(command, "221 bye" if command == "quit" else "250 ok")
            elif self.answer(command, "354 go on"):
                text = b"".join(iter(self.rfile.readline, b".\r\n"))
                message = email.message_from_bytes(text, policy=email.policy.default)
                self.server.messages.append(message)
                self.answer("receipt", "250 taken")

    def answer(self, command, reply):
        server = self.server
        if server.hangs_at and server.hangs_at in command:
            return False
        is_refused = server.refuses and server.refuses in command
        self.wfile.write(b"451 not now\r\n" if is_refused else f"{reply}\r\n".encode())
        return not is_refused
