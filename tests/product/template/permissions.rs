//! Each call that any test has a function make is held to that function's policies. The stand-ins
//! themselves would allow any.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
    thread,
};

use axum::{
    Router,
    extract::Request,
    http::Method,
    middleware::{self, Next},
};
use staffroom::aws::{BUCKET, Call, LocalAws, SIGNING_KEYS, Service, as_function};
use staffroom_services::token::Token;

use super::{routes::function_for, *};
use crate::{
    harness::{App, has_writes},
    routes::{Scene, table},
    webhooks::Hook,
};

/// How each kind of write starts in a transaction, and the action that IAM checks it as.
const MEMBERS: [(&str, &str); 4] = [
    (r#"{"Put":{"#, "dynamodb:PutItem"),
    (r#"{"Delete":{"#, "dynamodb:DeleteItem"),
    (r#"{"Update":{"#, "dynamodb:UpdateItem"),
    (r#"{"ConditionCheck":{"#, "dynamodb:ConditionCheckItem"),
];

struct Statement {
    actions: Vec<String>,
    /// As JSON.
    resource: String,
    /// The only partitions that it allows.
    partitions: Option<Vec<String>>,
}

struct Role {
    statements: Vec<Statement>,
    variables: Value,
}

/// By the name of each function's binary.
static ROLES: LazyLock<BTreeMap<&str, Role>> = LazyLock::new(|| {
    let role = |function: &Value| Role {
        statements: function["Policies"].as_array().unwrap().iter().flat_map(statements).collect(),
        variables: function["Environment"]["Variables"].clone(),
    };
    functions().into_iter().map(|(name, binary)| (binary, role(properties(name)))).collect()
});

fn statements(policy: &Value) -> Vec<Statement> {
    let (actions, of_table) = each("TablePermissions");
    let name = policy["!Ref"].as_str();
    let document = match name {
        None => policy,
        Some(name) if actions.contains(&name) => {
            &of_table["${Action}"]["Properties"]["PolicyDocument"]
        }
        Some(name) => &properties(name)["PolicyDocument"],
    };
    let statement = |it: &Value| {
        assert_eq!(it["Effect"], "Allow");
        let actions = it["Action"].to_string().replace("${Action}", name.unwrap_or_default());
        let partitions = &it["Condition"]["ForAllValues:StringEquals"]["dynamodb:LeadingKeys"];
        Statement {
            actions: actions.split('"').map(str::to_owned).collect(),
            resource: it["Resource"].to_string(),
            partitions: serde_json::from_value(partitions.clone()).unwrap(),
        }
    };
    document["Statement"].as_array().unwrap().iter().map(statement).collect()
}

impl Role {
    /// Each action that `call` needs and the role lacks, and a setting that it lacks.
    fn lacks(&self, call: &Call) -> Vec<String> {
        let action = |service: &str| format!("{service}:{}", call.operation);
        let (actions, resource, variable) = match call.service {
            Service::Dynamodb if call.operation == "TransactWriteItems" => {
                let members = MEMBERS.iter().filter(|(start, _)| call.mentions(start));
                (members.map(|(_, action)| action.to_string()).collect(), "table/".into(), None)
            }
            Service::Dynamodb => (vec![action("dynamodb")], "table/".to_owned(), None),
            Service::S3 => {
                let folder = call.request.uri().path().split('/').nth(2).unwrap();
                let is_part = call.operation.contains("Upload");
                let action = if is_part { "s3:PutObject".to_owned() } else { action("s3") };
                (vec![action], format!("${{Bucket.Arn}}/{folder}/*"), Some("BUCKET"))
            }
            Service::Secretsmanager if call.mentions(SIGNING_KEYS) => {
                (vec![action("secretsmanager")], "SigningKeys.Id".into(), Some("SIGNING_KEYS"))
            }
            Service::Secretsmanager => {
                (vec![action("secretsmanager")], "\"Secret.Id".into(), Some("SECRET"))
            }
            Service::Ses => (vec![action("ses")], "identity/".into(), Some("SENDER")),
            Service::Scheduler => {
                (vec![action("scheduler")], "schedule/".into(), Some("SCHEDULE_GROUP"))
            }
            Service::Sqs => (vec![action("sqs")], "Calls.Arn".into(), Some("QUEUE")),
        };
        let mut needs = Vec::from_iter(actions.into_iter().map(|action| (action, &*resource)));
        // The functions share their memory here. On AWS each loads the staff index for itself.
        if call.operation == "Query" && call.mentions(r#"{"S":"index"}"#) {
            needs.push(("s3:GetObject".to_owned(), "${Bucket.Arn}/index/*"));
        }
        needs.retain(|(action, resource)| !self.may(action, resource, call));
        let variable = variable.map(|name| format!("STAFFROOM_{name}"));
        let unset = variable.filter(|name| self.variables[name].is_null());
        let actions = needs.into_iter().map(|(action, resource)| format!("{action} on {resource}"));
        actions.chain(unset).collect()
    }

    fn may(&self, action: &str, resource: &str, call: &Call) -> bool {
        let is_within = |partitions: &Vec<String>| {
            let body = String::from_utf8_lossy(call.request.body());
            let mut named = body.split(r#""pk":{"S":""#).skip(1);
            named.all(|rest| partitions.iter().any(|it| rest.split('"').next() == Some(it)))
        };
        self.statements.iter().any(|statement| {
            statement.actions.iter().any(|allowed| allowed == action)
                && statement.resource.contains(resource)
                && statement.partitions.as_ref().is_none_or(is_within)
        })
    }
}

/// Fails its test, when it is dropped, if a function has made a call that AWS would deny.
pub struct Denials(Arc<Mutex<BTreeSet<String>>>);

impl Denials {
    pub fn watch(aws: &LocalAws) -> Self {
        let denials = Arc::<Mutex<BTreeSet<String>>>::default();
        let found = denials.clone();
        aws.seam.witness(move |function, call| {
            let lacks = ROLES[function].lacks(call).into_iter();
            found.lock().unwrap().extend(lacks.map(|what| format!("{function} needs {what}")));
        });
        Self(denials)
    }

    fn take(&self) -> Vec<String> {
        std::mem::take(&mut *self.0.lock().unwrap()).into_iter().collect()
    }
}

impl Drop for Denials {
    fn drop(&mut self) {
        let denials = self.take();
        assert!(denials.is_empty() || thread::panicking(), "infra/template.yaml: {denials:#?}");
    }
}

/// Puts the calls of each request down to the function that API Gateway would choose.
pub fn by_function(router: Router) -> Router {
    router.layer(middleware::from_fn(async |request: Request, next: Next| {
        let path = request.uri().path();
        if path.starts_with("/_local/") || path.split('/').nth(1) == Some(BUCKET) {
            return next.run(request).await;
        }
        as_function(function_for(request.method().as_str(), path), next.run(request)).await
    }))
}

#[tokio::test]
async fn a_call_is_denied_by_its_action_its_resource_and_each_member_of_its_transaction() {
    let app = App::start().await;
    let (owner, denials) = (app.owner().await, Denials::watch(&app.aws));
    let work = async {
        app.files.put("imports/a", "text/plain", Vec::new()).await.unwrap();
        let token = owner.token.as_deref().map(Token::presented).unwrap();
        let caller = app.services.caller(&token).await.unwrap();
        app.services.delete_field(&caller, "phone").await.unwrap();
    };
    as_function("list-staff", work).await;
    assert_eq!(
        denials.take(),
        [
            "list-staff needs dynamodb:ConditionCheckItem on table/",
            "list-staff needs dynamodb:PutItem on table/",
            "list-staff needs s3:PutObject on ${Bucket.Arn}/imports/*",
        ]
    );
}

#[tokio::test]
async fn each_call_is_put_down_to_the_function_that_makes_it() {
    let app = App::start().await;
    let (_hook, seen) = (Hook::register(&app).await, Arc::new(Mutex::new(BTreeSet::new())));
    let names = seen.clone();
    app.aws.seam.witness(move |function, _| _ = names.lock().unwrap().insert(function));
    app.add("Ana Silva", json!({"access_from": "2031-03-04"})).await;
    app.advance_to("2031-03-03T23:00:00Z").await;
    app.advance_to("2031-03-04T00:00:00Z").await;
    let expected = ["boundary", "create-staff", "deliver", "run-bulk-jobs", "run-jobs", "sweep"];
    assert_eq!(*seen.lock().unwrap(), expected.into());
}

#[tokio::test]
async fn each_function_may_make_the_calls_of_its_routes_from_a_cold_start() {
    let app = App::with_passkeys().await;
    let owner = app.owner().await;
    // Enough changes for a snapshot that has a file.
    for n in 0..25 {
        app.add(&format!("Ana Silva{n}"), json!({"access_from": "2031-09-01"})).await;
    }
    app.settle().await;
    let (scene, mut files_read) = (Scene { app: &app, caller: &owner }, 0);
    for row in table() {
        let mut attempt = row.prepare(&scene).await;
        attempt.client = Some(attempt.client.unwrap_or(owner.clone()).at(&app.another_instance()));
        let (_, calls) = app.calls_of(row.request(&scene, &attempt)).await;
        files_read += usize::from(calls.contains("GetObject"));
    }
    assert!(files_read > 20);
}

#[tokio::test]
async fn a_form_that_is_posted_where_none_is_taken_writes_nothing() {
    let app = App::start().await;
    let (owner, id) = (app.owner().await, "a".repeat(40));
    for (path, status) in [("/settings/staff", 405), ("/nowhere", 404)] {
        let post = owner.request(Method::POST, path).form(&[("form_id", &id)]);
        let (reply, calls) = app.calls_of(post).await;
        assert_eq!((reply.status, has_writes(&calls)), (status, false), "{calls}");
    }
}
