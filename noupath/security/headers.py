from django.http import HttpRequest, HttpResponseBase

from noupath.http import Handler

POLICY = "; ".join(
    [
        "default-src 'self'",
        "img-src 'self' data: blob:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    ]
)


def content_security_policy(get_response: Handler) -> Handler:
    """No inline script or style, and nothing from another site."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        # A browser's own PDF viewer counts as an object, which the policy would forbid.
        if response.get("Content-Type") != "application/pdf":
            response.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware
