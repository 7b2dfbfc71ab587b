//! The verdict on the stream, from what a trial might have seen.

use staffroom_services::institution::{Pending, Progress, Work};

use super::{
    findings::{queue, stream},
    trial::Seen,
};

fn all_done() -> Seen {
    let mut seen = Seen::default();
    (seen.progress.was_woken, seen.export) = (true, Some(Ok(())));
    seen.history.push("invitation_sent".to_owned());
    seen
}

fn waiting(work: Work) -> Pending {
    Pending { work, was_delivered: false, fault: None }
}

#[track_caller]
fn assert_says(seen: &Seen, verdict: &str, words: &str) {
    let line = stream(seen).to_string();
    assert!(line.starts_with(verdict) && line.contains(words), "{line}");
}

#[test]
fn a_late_stream_fails_even_if_it_has_caught_up_by_the_last_look() {
    for work in [Work::Schedules, Work::Mail, Work::Export] {
        assert_says(&Seen { late: vec![work], ..all_done() }, "FAILED", "too late");
    }
}

#[test]
fn that_no_job_is_listed_shows_nothing() {
    assert_says(&Seen::default(), "not shown", "");
    assert_says(&Seen { history: Vec::new(), ..all_done() }, "not shown", "");
    let refused = Some(Err("POST /exports answered 503".to_owned()));
    assert_says(
        &Seen { history: all_done().history, export: refused, ..Seen::default() },
        "not shown",
        "",
    );
}

#[test]
fn a_job_that_is_still_listed_after_its_work_was_seen_is_no_fault() {
    let mut seen = all_done();
    seen.progress.pending = vec![waiting(Work::Schedules), waiting(Work::Mail)];
    assert_says(&seen, "passed", "both runners");
}

#[test]
fn a_job_that_failed_was_delivered_and_its_fault_outlives_it() {
    let mut seen = Seen::default();
    let failed = |work| Pending { work, was_delivered: true, fault: Some("denied".to_owned()) };
    let pending = vec![failed(Work::Schedules), failed(Work::Mail)];
    seen.note(Progress { was_woken: false, pending });
    seen.note(Progress::default());
    assert_eq!(seen.fault_of(Work::Mail), Some("denied"));
    assert_says(&seen, "passed", "both runners");
}

#[test]
fn each_silent_runner_is_named() {
    let mut seen = Seen::default();
    seen.progress.pending.push(waiting(Work::Mail));
    assert_says(&seen, "FAILED", "reached RunBulkJobs.");
    seen.progress.pending.push(waiting(Work::Schedules));
    assert_says(&seen, "FAILED", "reached RunJobs or RunBulkJobs.");
}

#[test]
fn the_queue_is_blamed_only_if_the_stream_worked() {
    let verdict = |seen: Seen| queue(&seen, "").to_string();
    assert!(verdict(Seen { was_called: true, ..all_done() }).starts_with("passed"));
    assert!(verdict(all_done()).starts_with("FAILED"));
    assert!(verdict(Seen { late: vec![Work::Export], ..all_done() }).starts_with("not shown"));
}
