from tests.factories import file_draft


def groups(page):
    _ticked, listed = page.form.listed()
    return {str(group.heading): [o.cause.code for o in group.options] for group in listed}


def test_everyday_words_find_their_causes(tab, draft):
    page = tab("section", draft, "causes")
    for query, code in {
        **{"fire": "ELSC", "extinguisher": "FEXT", "life jackets": "LJLB", "survey": "NSVC"},
        **{"certificate": "UNLM", "unlicensed": "UNLM", "drunk": "AA", "ফিটনেস": "NSVC"},
    }.items():
        page.send(q=query, find="")
        found = [code for codes in groups(page).values() for code in codes]
        assert code in found, query
        assert "DPF" not in found


def test_the_reports_own_words_and_its_type_come_first_and_each_cause_once(tab, clerk):
    fire = file_draft(clerk, type="fire", narrative="A gas cylinder burst.")
    page = tab("section", fire, "causes")
    listed = groups(page)
    suggested, usual, *_others = listed
    assert (listed[suggested], usual) == (["GCCS"], "Usual causes: Fire")
    assert {"ELSC", "FEXT"} <= set(listed[usual])
    assert len(listed[usual]) <= 20
    assert sorted(code for codes in listed.values() for code in codes) == sorted(
        page.form.catalogue
    )
