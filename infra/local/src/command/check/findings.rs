//! What the trial shows about each part. A part is blamed only if all that it depends on worked.

use staffroom_services::institution::Work;

use super::{report::Line, trial::Seen};
use crate::command::stack::Stack;

const GATEWAY: &str = "Gateway";
const STREAM: &str = "Stream";
const QUEUE: &str = "Queue";
const SCHEDULE: &str = "Schedule";
const ROLE: &str = "Schedule's role";
const MAIL: &str = "Mail";
const BOUNCE: &str = "Bounce";
const END: &str = "End of access";
const EXPORT: &str = "Export";
const NOT_DELIVERED: &str = "The stream did not deliver its job in time.";

pub fn of(seen: &Seen, stack: &Stack) -> Vec<Line> {
    let log = format!("Read the log group {}.", stack.output("FunctionLogGroup"));
    let gateway = match &seen.gateway_fault {
        None => Line::passed(GATEWAY, "A person was added and read through the API."),
        Some(fault) => Line::failed(
            GATEWAY,
            fault,
            format!("If the stack has a domain, check its DNS record. {log}"),
        ),
    };
    if gateway.has_failed() && seen.history.is_empty() {
        let rest = [STREAM, QUEUE, SCHEDULE, ROLE, MAIL, BOUNCE, END, EXPORT];
        let rest = rest.map(|part| Line::not_shown(part, "It needs the gateway."));
        return [&[gateway], &rest[..]].concat();
    }
    let [schedule, role] = schedule(seen, stack);
    vec![
        gateway,
        stream(seen),
        queue(seen, &log),
        schedule,
        role.unless_emulated(stack.is_emulated()),
        mail(seen, &log),
        bounce(seen, stack),
        end_of_access(seen, &log),
        export(seen, &log),
    ]
}

fn is_stuck(seen: &Seen, work: Work) -> bool {
    seen.is_undelivered(work) || seen.late.contains(&work)
}

/// It passes only on what each runner was seen to do.
pub(super) fn stream(seen: &Seen) -> Line {
    let runners = [(Work::Schedules, "RunJobs"), (Work::Mail, "RunBulkJobs")];
    let silent = runners.into_iter().filter(|(work, _)| seen.is_undelivered(*work));
    let silent = Vec::from_iter(silent.map(|(_, runner)| runner)).join(" or ");
    let urgent_ran = seen.is_decided(Work::Schedules) || seen.export == Some(Ok(()));
    if !silent.is_empty() {
        let remedy = "In Lambda, enable that function's DynamoDB trigger, or read why it has stopped. If a large import is still being mailed, check again afterwards.";
        Line::failed(STREAM, format!("No job reached {silent}"), remedy)
    } else if !seen.late.is_empty() {
        let remedy = "A new stack's triggers can take some minutes to start. Check again.";
        Line::failed(STREAM, "Its jobs came too late for the other steps", remedy)
    } else if urgent_ran && seen.is_decided(Work::Mail) {
        Line::passed(STREAM, "The table's stream brought jobs to both runners.")
    } else {
        Line::not_shown(STREAM, "Not every runner was seen to finish a job.")
    }
}

pub(super) fn queue(seen: &Seen, log: &str) -> Line {
    if seen.was_called {
        Line::passed(QUEUE, "A logout went through the outbox and the queue to Deliver.")
    } else if stream(seen).has_failed() {
        Line::not_shown(QUEUE, NOT_DELIVERED)
    } else {
        let remedy = format!(
            "RunJobs needs sqs:SendMessage, and Deliver's SQS trigger must be enabled. Logouts and webhooks' events are kept until then. {log}"
        );
        Line::failed(QUEUE, "A logout never left the outbox", remedy)
    }
}

fn schedule(seen: &Seen, stack: &Stack) -> [Line; 2] {
    let no_role = |why| Line::not_shown(ROLE, why);
    match seen.fault_of(Work::Schedules) {
        _ if seen.progress.was_woken => [
            Line::passed(SCHEDULE, "A one-shot schedule was set, and fired."),
            Line::passed(ROLE, "It was allowed to invoke Boundary."),
        ],
        Some(fault) => [
            Line::failed(
                SCHEDULE,
                fault,
                format!(
                    "The schedule group {} must exist, and RunJobs needs scheduler:CreateSchedule and iam:PassRole.",
                    stack.name
                ),
            ),
            no_role("No schedule was set."),
        ],
        None if is_stuck(seen, Work::Schedules) => {
            [Line::not_shown(SCHEDULE, NOT_DELIVERED), no_role("No schedule was set.")]
        }
        None => [
            Line::failed(
                SCHEDULE,
                "It was set, but Boundary was never invoked",
                format!(
                    "Check that ScheduleRole trusts Scheduler and may invoke Boundary, and that Boundary is not throttled. Scheduler gives its reason in {}",
                    stack.output("DeadLettersUrl")
                ),
            ),
            no_role("No schedule was seen to fire, which its role could cause."),
        ],
    }
}

fn mail(seen: &Seen, log: &str) -> Line {
    match seen.fault_of(Work::Mail) {
        _ if seen.has("invitation_sent") => Line::passed(MAIL, "SES accepted the invitation."),
        Some(fault) => Line::failed(
            MAIL,
            fault,
            "The sender must be verified in this region, sending must not be paused, and the runners need ses:SendEmail. Mail is kept until then.",
        ),
        None if is_stuck(seen, Work::Mail) => Line::not_shown(MAIL, NOT_DELIVERED),
        None => Line::failed(MAIL, "The invitation was not sent", log),
    }
}

fn bounce(seen: &Seen, stack: &Stack) -> Line {
    if seen.has("mail_bounced") {
        Line::passed(BOUNCE, "SES's report of a bounce reached the profile.")
    } else if !seen.has("invitation_sent") {
        Line::not_shown(BOUNCE, "No mail was sent.")
    } else if stack.is_emulated() {
        Line::not_shown(BOUNCE, "An emulator bounces no mail.")
    } else {
        let remedy = format!(
            "Check that the SES configuration set {} sends its events to EventBridge, and that the rule of MailEvents is enabled.",
            stack.name
        );
        Line::failed(BOUNCE, "The simulator's bounce never reached the profile", remedy)
    }
}

fn end_of_access(seen: &Seen, log: &str) -> Line {
    match &seen.end_of_access {
        Some(Ok(())) => {
            Line::passed(END, "They signed in, and their session stopped when their access ended.")
        }
        Some(Err(fault)) => {
            Line::failed(END, fault, format!("Check that this computer's clock is right. {log}"))
        }
        None => Line::not_shown(END, "Their access ended before they had signed in."),
    }
}

fn export(seen: &Seen, log: &str) -> Line {
    let remedy = format!(
        "RunJobs must be allowed to write to the bucket, and ExportStaff to read it. {log}"
    );
    match (&seen.export, seen.fault_of(Work::Export)) {
        (Some(Ok(())), _) => {
            Line::passed(EXPORT, "A file of that one person came by its presigned link.")
        }
        (Some(Err(fault)), _) => Line::failed(EXPORT, fault, remedy),
        (None, Some(fault)) => Line::failed(EXPORT, fault, remedy),
        (None, None) if is_stuck(seen, Work::Export) => Line::not_shown(EXPORT, NOT_DELIVERED),
        (None, None) => Line::failed(EXPORT, "The file was not written", remedy),
    }
}
