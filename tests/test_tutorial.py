from benchmarks.tutorial import follow


def test_the_tutorial_leads_from_the_model_to_a_report_with_no_open_issue(tmp_path):
    steps = list(follow(tmp_path))
    assert [step.exit_code for step in steps if step.kind == "command"] == [0, 1, 0]
    quoted = [step for step in steps if step.kind == "printed"]
    assert len(quoted) == 2
    for step in quoted:
        assert step.text in step.output
    assert "4 accepted by waiver" in " ".join(steps[-1].output.split())
    assert (tmp_path / "library.report.pdf").read_bytes().startswith(b"%PDF")
