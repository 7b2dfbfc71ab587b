//! Settings that change nothing on the emulator, and whose loss would first show on AWS.

use super::*;

fn dead_letters() -> Value {
    json!({"!GetAtt": "DeadLetters.Arn"})
}

fn timeout(function: &str) -> u64 {
    let usual = &TEMPLATE["Globals"]["Function"]["Timeout"];
    properties(function).get("Timeout").unwrap_or(usual).as_u64().unwrap()
}

/// The statements of the runners' policy that allow `action`.
fn runners_may(action: &str) -> Vec<&'static Value> {
    let statements = properties("RunningJobs")["PolicyDocument"]["Statement"].as_array().unwrap();
    statements.iter().filter(|it| it["Action"].to_string().contains(action)).collect()
}

fn arn(statement: &Value) -> &str {
    statement["Resource"]["!Sub"].as_str().unwrap()
}

#[test]
fn the_table_outlives_the_stack_and_can_be_restored() {
    for name in ["Table", "Secret"] {
        assert_eq!(resource(name)["DeletionPolicy"], "Retain");
        assert_eq!(resource(name)["UpdateReplacePolicy"], "Retain");
    }
    let table = properties("Table");
    assert_eq!(table.get("DeletionProtectionEnabled"), None, "it would block a rollback");
    assert_eq!(table["BillingMode"], "PAY_PER_REQUEST");
    assert_eq!(table["PointInTimeRecoverySpecification"]["PointInTimeRecoveryEnabled"], true);
}

#[test]
fn files_are_private_and_expire() {
    let bucket = properties("Bucket");
    let blocks = bucket["PublicAccessBlockConfiguration"].as_object().unwrap();
    assert_eq!(blocks.values().filter(|blocked| **blocked == true).count(), 4);
    assert_eq!(
        bucket["LifecycleConfiguration"]["Rules"],
        json!([
            {
                "Prefix": "exports/", "ExpirationInDays": 1, "Status": "Enabled",
                "AbortIncompleteMultipartUpload": {"DaysAfterInitiation": 1},
            },
            {"Prefix": "imports/", "ExpirationInDays": 2, "Status": "Enabled"},
            {"Prefix": "feeds/", "ExpirationInDays": 31, "Status": "Enabled"},
        ])
    );
}

#[test]
fn a_failing_record_neither_blocks_the_stream_nor_vanishes() {
    let stream = &each("Lanes").1["${Runner}Stream"]["Properties"];
    assert_eq!(stream["StartingPosition"], "TRIM_HORIZON");
    assert_eq!(stream["FunctionResponseTypes"], json!(["ReportBatchItemFailures"]));
    assert_eq!(stream["BisectBatchOnFunctionError"], true);
    assert!((1..10).contains(&stream["MaximumRetryAttempts"].as_u64().unwrap()));
    assert_eq!(stream["DestinationConfig"]["OnFailure"]["Destination"], dead_letters());
}

#[test]
fn every_background_function_has_a_failure_destination_and_an_alarm() {
    let (http, runners) = (each("HttpFunctions").0, each("Lanes").0);
    let (alarmed, alarm) = each("BackgroundFunctions");
    for (name, _) in functions().into_iter().filter(|(name, _)| !http.contains(name)) {
        assert!(alarmed.contains(&name), "{name}");
        let on_failure = &properties(name)["EventInvokeConfig"]["DestinationConfig"]["OnFailure"];
        let destination = match name {
            "Deliver" => &properties("Calls")["RedrivePolicy"]["deadLetterTargetArn"],
            _ => &on_failure["Destination"],
        };
        assert!(runners.contains(&name) || *destination == dead_letters(), "{name}");
    }
    let others = TEMPLATE["Resources"].as_object().unwrap().values();
    let others = others.filter(|resource| resource["Type"] == "AWS::CloudWatch::Alarm");
    for alarm in others.chain([&alarm["${Function}ErrorsAlarm"]]) {
        assert_eq!(alarm["Properties"]["AlarmActions"], json!([{"!Ref": "Alarms"}]));
    }
}

#[test]
fn timeouts_fit_what_surrounds_them() {
    assert!(each("HttpFunctions").0.iter().all(|name| timeout(name) < 30), "API Gateway's limit");
    assert!(timeout("Boundary") > 60, "it may be woken a minute early");
    assert!(timeout("Sweep") < 300, "the next sweep starts then");
    assert!(each("Lanes").0.iter().all(|name| timeout(name) <= 300), "a job's lease");
    assert!(
        (30..60).contains(&timeout("Deliver")),
        "a call's 15 seconds, and a destination's lease"
    );
    assert!(properties("Calls")["VisibilityTimeout"].as_u64().unwrap() > 60, "the same lease");
    // At the lowest rate allowed, of which bulk mail gets four fifths.
    let slowest = TEMPLATE["Parameters"]["SesRate"]["MinValue"].as_f64().unwrap() * 0.8;
    let mails = TEMPLATE["Mappings"]["Lanes"]["RunBulkJobs"]["BatchSize"].as_f64().unwrap();
    assert!(mails / slowest < timeout("RunBulkJobs") as f64 / 2.0);
}

#[test]
fn each_destination_is_called_by_an_invocation_of_its_own_for_as_many_rounds_as_it_needs() {
    assert_eq!(properties("DeliverQueue")["BatchSize"], 1);
    assert_eq!(properties("Deliver")["RecursiveLoop"], "Allow");
}

#[test]
fn passwords_are_hashed_with_enough_processor() {
    for name in ["Session", "Confirm"] {
        assert!(properties(name)["MemorySize"].as_u64().unwrap() >= 1024, "{name}");
    }
}

#[test]
fn runners_schedule_only_in_the_stacks_group_and_pass_only_its_role() {
    let [scheduling] = runners_may("scheduler:")[..] else { panic!("one statement is enough") };
    assert!(arn(scheduling).ends_with(":schedule/${ScheduleGroup}/*"));
    let [passing] = runners_may("iam:PassRole")[..] else { panic!("one statement is enough") };
    assert_eq!(passing["Resource"], json!({"!GetAtt": "ScheduleRole.Arn"}));
}

#[test]
fn the_schedules_role_trusts_the_group_and_reaches_what_the_runners_name() {
    let role = properties("ScheduleRole");
    let trust = &role["AssumeRolePolicyDocument"]["Statement"][0];
    assert_eq!(trust["Principal"]["Service"], "scheduler.amazonaws.com");
    assert_eq!(
        trust["Condition"]["StringEquals"]["aws:SourceArn"],
        json!({"!GetAtt": "ScheduleGroup.Arn"})
    );
    for runner in each("Lanes").0 {
        let told = &properties(runner)["Environment"]["Variables"];
        assert_eq!(told["STAFFROOM_SCHEDULE_ROLE_ARN"], json!({"!GetAtt": "ScheduleRole.Arn"}));
        assert_eq!(
            role["Policies"][0]["PolicyDocument"]["Statement"],
            json!([
                {"Effect": "Allow", "Action": "lambda:InvokeFunction", "Resource": told["STAFFROOM_BOUNDARY_ARN"]},
                {"Effect": "Allow", "Action": "sqs:SendMessage", "Resource": told["STAFFROOM_DEAD_LETTER_ARN"]},
            ])
        );
    }
}

#[test]
fn mail_goes_only_from_the_sender_and_is_never_tracked() {
    let [identity, set] = runners_may("ses:")[..] else { panic!("SES checks two resources") };
    assert_eq!(identity["Condition"]["StringEquals"]["ses:FromAddress"], json!({"!Ref": "Sender"}));
    assert!(arn(set).ends_with(":configuration-set/${ConfigurationSet}"));

    let destination = &properties("MailProblems")["EventDestination"];
    assert_eq!(destination["Enabled"], true);
    assert_eq!(destination["MatchingEventTypes"], json!(["bounce", "complaint", "reject"]));
    assert_eq!(
        properties("MailEvents")["Events"]["Rule"]["Properties"]["Pattern"]["detail-type"],
        json!(["Email Bounced", "Email Complaint Received", "Email Rejected"])
    );
}

#[test]
fn only_this_api_may_invoke_the_http_functions() {
    let permission = &each("HttpFunctions").1["${Function}Permission"]["Properties"];
    assert_eq!(permission["Principal"], "apigateway.amazonaws.com");
    assert_eq!(permission["FunctionName"], json!({"!GetAtt": [{"!Ref": "Function"}, "Arn"]}));
    assert!(permission["SourceArn"]["!Sub"].as_str().unwrap().ends_with(":${Api}/*"));
}

#[test]
fn the_api_is_throttled_and_its_log_holds_no_token() {
    let stage = properties("Stage");
    assert_eq!(stage["StageName"], "$default", "any other name would be part of each path");
    assert!(stage["DefaultRouteSettings"]["ThrottlingRateLimit"].as_u64().unwrap() > 0);
    assert!(stage["DefaultRouteSettings"]["ThrottlingBurstLimit"].as_u64().unwrap() > 0);

    let harmless = [
        "requestId",
        "requestTime",
        "identity.sourceIp",
        "httpMethod",
        "routeKey",
        "status",
        "responseLatency",
        "integrationErrorMessage",
    ];
    let format: Value =
        serde_json::from_str(stage["AccessLogSettings"]["Format"].as_str().unwrap()).unwrap();
    for logged in format.as_object().unwrap().values() {
        let variable = logged.as_str().unwrap().trim_start_matches("$context.");
        assert!(harmless.contains(&variable), "{variable}");
    }
    let retention = &each("Logs").1["${Log}"]["Properties"]["RetentionInDays"];
    assert_eq!(retention, &json!({"!Ref": "LogDays"}));
}

#[test]
fn files_travel_only_over_tls() {
    let denial = &properties("BucketPolicy")["PolicyDocument"]["Statement"][0];
    assert_eq!([&denial["Effect"], &denial["Principal"], &denial["Action"]], ["Deny", "*", "s3:*"]);
    assert_eq!(denial["Resource"], json!([{"!GetAtt": "Bucket.Arn"}, {"!Sub": "${Bucket.Arn}/*"}]));
    assert_eq!(denial["Condition"], json!({"Bool": {"aws:SecureTransport": "false"}}));
}

#[test]
fn deploying_stays_within_the_limits_of_a_busy_account() {
    let of_functions = json!([TEMPLATE["Globals"], TEMPLATE["Resources"]]).to_string();
    assert!(!of_functions.contains("Api.ApiEndpoint"), "each use is a throttled call");
    assert_eq!(
        properties("Stage")["AccessLogSettings"]["DestinationArn"],
        json!({"!GetAtt": "GatewayLog.Arn"})
    );
    let log = properties("GatewayLog");
    assert!(log["LogGroupName"]["!Sub"].as_str().unwrap().starts_with("/aws/vendedlogs/"));
    assert_eq!(log["RetentionInDays"], json!({"!Ref": "LogDays"}));
}

#[test]
fn the_sweep_learns_of_a_new_time_zone_after_every_function_that_can_save_a_profile() {
    let mut savers = Vec::from_iter(functions().into_iter().map(|(name, _)| name).filter(|name| {
        *name != "Sweep"
            && properties(name)["Policies"]
                .as_array()
                .unwrap()
                .contains(&json!({"!Ref": "DeleteItem"}))
    }));
    let mut awaited = texts(&resource("Sweep")["DependsOn"]);
    savers.sort_unstable();
    awaited.sort_unstable();
    assert_eq!(awaited, savers);
}

#[test]
fn the_stack_says_which_format_it_writes() {
    assert_eq!(
        TEMPLATE["Outputs"]["DataFormat"]["Value"],
        staffroom_store::schema::FORMAT.to_string()
    );
}

/// IAM's default quota is ten, and SAM adds one for the logs.
#[test]
fn no_function_has_more_managed_policies_than_a_role_may() {
    let resources = TEMPLATE["Resources"].as_object().unwrap();
    let policies = resources
        .iter()
        .filter_map(|(name, it)| Some((name, it["Properties"]["Policies"].as_array()?)));
    let managed = policies
        .map(|(name, all)| (all.iter().filter(|one| one.get("!Ref").is_some()).count(), name));
    let most = managed.max().unwrap();
    assert!((1..=9).contains(&most.0), "{most:?}");
}
