"""What a user sends is stored, or comes back to them with the reason. Every form saves this way.

    @form_page                      # outside any permission check; adding_page if it adds rows
    def edit(request):
        page = page_of(request)
        form = TextForm(page.answers, initial=stored)  # just sent, or held from earlier, or None
        if page.is_sent and form.is_valid():
            with page.once() as receipt:  # one transaction; an exception leaves no receipt
                text = services.save_text(...)
                receipt.result = {"version": text.version}  # the next save's `page.earlier`
                receipt.then = text.get_absolute_url()
            return redirect(text)
        return render(request, "edit.html", {"form": form})

    {% load saving %}
    {% block language %}{% saving_language %}{% endblock %}
    <form {% saving_form %}>{% saving_fields %} ... </form>

`form_page`, `adding_page` and `page_of` are in `noupath.saving.pages`. A form is sent to its own
page. Each opening of a page has a key, which the form carries in a signed ticket.

- The same user's same answers from the same page are stored once, and only they are called
  "already saved". Other answers from that page are a correction made after Back: `page.earlier`
  says what the page saved before, so that the view can build on that version or that row.
- Answers that were not saved are held for a day: after a refusal, a fault, an ended sign-in or a
  change of language. They come back as `page.answers` on a GET, and are never saved until sent
  again. If the view raises `PermissionDenied` or `Http404`, the user is shown their text.
- A browser is never left on the answer to a POST, since Back cannot return to such a page.
- `saving.js` keeps typing in the browser until the server has it. `{% saving_form keep=False %}`
  turns that off, for a form whose controls change from one request to the next.
- `conflicts.find_conflict` compares the answers with what others saved meanwhile, and
  `saving/conflict.html` shows the comparison.
"""
