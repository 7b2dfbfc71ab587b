//! Reaching a deployment on AWS by the name of its stack.

use anyhow::{Result, anyhow, bail};
use aws_sdk_cloudformation::{Client, error::ProvideErrorMetadata};
use staffroom_aws::{Source, behavior_version};
use staffroom_services::{Services, clock::Clock, settings::Settings};

/// Each setting, and the output of `infra/template.yaml` that holds it.
const OUTPUTS: [(&str, &str); 5] = [
    ("STAFFROOM_TABLE", "TableName"),
    ("STAFFROOM_BASE_URL", "BaseUrl"),
    ("STAFFROOM_INSTITUTION", "Institution"),
    ("STAFFROOM_TIME_ZONE", "TimeZone"),
    ("STAFFROOM_INVITATION_HOURS", "InvitationHours"),
];

pub async fn services(name: &str) -> Result<Services> {
    let aws = aws_config::defaults(behavior_version()).load().await;
    let Some(region) = aws.region() else {
        bail!(
            "No AWS region is set. Set AWS_REGION to the stack's, or choose a profile with AWS_PROFILE."
        );
    };
    let described = Client::new(&aws).describe_stacks().stack_name(name).send().await;
    let described = described.map_err(|error| {
        let why = error.message().map(str::to_owned);
        let why = why.unwrap_or_else(|| anyhow::Error::new(error).root_cause().to_string());
        anyhow!("Cannot read the stack {name} in {region}: {why}. Check its name, the region and your AWS credentials.")
    })?;
    let outputs: Vec<_> = described.stacks().iter().flat_map(|stack| stack.outputs()).collect();
    let output =
        |key| outputs.iter().find(|output| output.output_key() == Some(key))?.output_value();
    if let Some((_, missing)) = OUTPUTS.iter().find(|(_, key)| output(key).is_none()) {
        bail!(
            "The stack {name} has no output {missing}. Give Staffroom's stack, once it has finished deploying."
        );
    }
    let setting = |wanted: &str| {
        let (_, key) = OUTPUTS.iter().find(|(setting, _)| *setting == wanted)?;
        output(key).map(str::to_owned)
    };
    Ok(Services::new(&aws, Settings::read(Source(&setting))?, Clock::system()))
}
