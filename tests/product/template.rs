//! Holds `infra/template.yaml` to the code, and to what the emulator of `tests/stack` ignores.

pub mod permissions;
mod routes;
mod safeguards;

use std::{collections::BTreeSet, fs, sync::LazyLock};

use serde_json::{Value, json};
use staffroom_services::jobs::Lane;
use staffroom_store::schema::{INDEXES, PARTITION_KEY, SORT_KEY, TTL, WAKE};

/// As JSON, in which `!Ref Table` is `{"!Ref": "Table"}`.
static TEMPLATE: LazyLock<Value> = LazyLock::new(|| {
    let text = include_str!("../../infra/template.yaml");
    json!(serde_norway::from_str::<serde_norway::Value>(text).unwrap())
});

fn resource(name: &str) -> &'static Value {
    TEMPLATE["Resources"].get(name).unwrap_or_else(|| panic!("the template has no {name}"))
}

fn properties(name: &str) -> &'static Value {
    &resource(name)["Properties"]
}

/// What a `Fn::ForEach` runs over, and the resources that it makes for each.
fn each(name: &str) -> (Vec<&'static str>, &'static Value) {
    let parts = resource(&format!("Fn::ForEach::{name}"));
    (texts(&parts[1]), &parts[2])
}

fn texts(list: &'static Value) -> Vec<&'static str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect()
}

/// Each function's name in the template, with the binary that it runs.
fn functions() -> Vec<(&'static str, &'static str)> {
    let resources = TEMPLATE["Resources"].as_object().unwrap().iter();
    resources
        .filter(|(_, resource)| resource["Type"] == "AWS::Serverless::Function")
        .map(|(name, function)| {
            let code = function["Properties"]["CodeUri"].as_str().unwrap();
            (name.as_str(), code.trim_start_matches("functions/").trim_end_matches(".zip"))
        })
        .collect()
}

#[test]
fn every_binary_is_deployed_once() {
    let sources = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../functions/src/bin"));
    let mut built: Vec<_> = sources
        .unwrap()
        .map(|source| source.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned())
        .collect();
    let mut deployed: Vec<_> = functions().into_iter().map(|(_, binary)| binary).collect();
    built.sort();
    deployed.sort();
    assert_eq!(deployed, built);
}

/// `staffroom serve` makes its table from the same constants.
#[test]
fn the_table_has_the_shape_of_the_local_one() {
    let table = properties("Table");
    let keys = |partition, sort| {
        json!([
            {"AttributeName": partition, "KeyType": "HASH"},
            {"AttributeName": sort, "KeyType": "RANGE"},
        ])
    };
    let indexes = INDEXES.map(|index| {
        json!({
            "IndexName": index.name,
            "KeySchema": keys(index.partition_key, index.sort_key),
            "Projection": {"ProjectionType": "ALL"},
        })
    });
    let attributes = [PARTITION_KEY, SORT_KEY]
        .into_iter()
        .chain(INDEXES.iter().flat_map(|index| [index.partition_key, index.sort_key]))
        .map(|name| json!({"AttributeName": name, "AttributeType": "S"}));

    assert_eq!(each("Indexes").0, INDEXES.map(|index| index.name), "each has its alarms");
    assert_eq!(table["KeySchema"], keys(PARTITION_KEY, SORT_KEY));
    assert_eq!(table["GlobalSecondaryIndexes"], json!(indexes));
    assert_eq!(table["AttributeDefinitions"], Value::from_iter(attributes));
    assert_eq!(table["TimeToLiveSpecification"], json!({"AttributeName": TTL, "Enabled": true}));
}

#[test]
fn each_lane_wakes_its_own_runner_on_any_write() {
    let lanes = [("RunJobs", Lane::Urgent), ("RunBulkJobs", Lane::Bulk)];
    assert_eq!(each("Lanes").0, lanes.map(|(runner, _)| runner));
    for (runner, lane) in lanes {
        let filter = TEMPLATE["Mappings"]["Lanes"][runner]["Filter"].as_str().unwrap();
        assert_eq!(
            serde_json::from_str::<Value>(filter).unwrap(),
            json!({"dynamodb": {"NewImage": {WAKE: {"S": [lane]}}}})
        );
    }
}

#[test]
fn the_operating_manual_has_a_remedy_for_every_alarm() {
    let resources = TEMPLATE["Resources"].as_object().unwrap().iter();
    let alarms: BTreeSet<_> = resources
        .filter(|(_, resource)| resource["Type"] == "AWS::CloudWatch::Alarm")
        .map(|(name, _)| name.clone())
        .chain(each("BackgroundFunctions").0.iter().map(|name| format!("{name}ErrorsAlarm")))
        .chain(each("Indexes").0.iter().flat_map(|index| {
            ["Read", "Write"].map(|operation| format!("{index}Index{operation}ThrottlingAlarm"))
        }))
        .collect();
    let manual = include_str!("../../docs/operating.md");
    let explained = manual.split('`').filter(|word| word.ends_with("Alarm")).map(str::to_owned);
    assert_eq!(explained.collect::<BTreeSet<_>>(), alarms);
}
