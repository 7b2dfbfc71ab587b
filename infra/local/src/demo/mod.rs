//! `--demo`: fictional staff in every state.
//!
//! Their past is played through the real use cases on a clock that starts months ago, so their
//! history, mail and schedules are what they would have been.

mod directory;
mod feed;
mod people;

use std::collections::BTreeSet;

use anyhow::{Context, Result, anyhow};
use chrono::TimeDelta;
use people::{Person, Story};
use serde_json::{Value, json};
use staffroom_rules::{
    Moment,
    input::Command,
    lifecycle::{Action, LinkKind},
    policy::{Caller, LogoEdit},
    request::Object,
    value::{Email, StaffId},
};
use staffroom_services::{
    Services,
    batches::{Answers, Upload},
    clock::Clock,
    sign_in::Device,
    staff::NewOwner,
    token::Token,
};

use crate::{DataFolder, Deployment, Options, controls::provider};

pub const PASSWORD: &str = "lantern walrus timetable";
pub const PEOPLE_ADMINISTRATOR: &str = "harriet.quillfeather@uni.example";
pub const FACULTY_OFFICER: &str = "lorenzo.paperwick@uni.example";
pub const SPONSOR: &str = "amara.inkwell@uni.example";

const DIRECTORY_USERS: &[u8] =
    include_bytes!("../../../../shared/sheets/samples/directory-users.csv");

pub(crate) fn how_to_sign_in(base_url: &str) -> String {
    format!(
        "Or sign in as one of the fictional staff, with the password “{PASSWORD}”:\n  \
        {PEOPLE_ADMINISTRATOR}  manages everyone, and has a guest to approve\n  \
        {FACULTY_OFFICER}     manages only the Law School, and cannot see pay grades\n  \
        {SPONSOR}         is no administrator, and has visiting lecturers to review\n\n\
        Suspend someone, and watch their account close at:\n  {base_url}{}",
        crate::controls::directory::PATH
    )
}

/// Gives the last step, after which nothing may run the jobs until the server listens.
pub async fn fill(
    folder: &DataFolder,
    options: &Options,
) -> Result<impl Future<Output = Result<()>> + use<>> {
    let present = Moment { now: options.clock.now(), zone: options.zone };
    let people = people::everyone()?;
    let days: BTreeSet<_> = people.iter().map(|person| person.added).chain([0]).collect();
    // A little before the hour it is now, so that yesterday's invitations are still good.
    let time_on = |day: i64| present.now + TimeDelta::days(day) - TimeDelta::minutes(20);
    let clock = Clock::standing_at(time_on(days.first().copied().unwrap_or_default()));
    let options =
        Options { clock: clock.clone(), ses_rate: None, without: Vec::new(), ..options.clone() };
    let office = Office::open(Deployment::open(folder, options).await?).await?;
    let services = &office.deployment.services;
    office.describe_institution().await?;
    office.define_roles_and_fields().await?;

    for day in days {
        clock.move_to(time_on(day));
        let newcomers = people.iter().enumerate().filter(|(_, person)| person.added == day);
        let mut added = Vec::new();
        for (number, person) in newcomers {
            let profile = object(person.profile(number, present.today())).into();
            added.push((services.create_staff(&office.caller().await?, profile).await?.id, person));
        }
        office.deployment.settle().await;
        for (id, person) in added {
            clock.move_to(clock.now() + TimeDelta::seconds(50));
            office.play(id, person).await?;
            if person.email.as_str() == PEOPLE_ADMINISTRATOR {
                office.save_layout(id).await?;
            }
        }
    }
    clock.move_to(present.now);
    office.ask_for_a_scholar(present).await?;
    office.review_guests(present).await?;
    office.start_feed().await?;
    office.connect_other_systems().await?;
    office.deployment.settle().await;
    Ok(async move { office.connect_directory().await })
}

/// The registrar, who does all the adding.
struct Office {
    deployment: Deployment,
    registrar: StaffId,
    session_generation: u64,
}

impl Office {
    async fn open(deployment: Deployment) -> Result<Self> {
        let services = &deployment.services;
        let registrar = NewOwner {
            email: Email::parse("reginald.parchment@uni.example").map_err(|why| anyhow!(why))?,
            first_name: "Reginald".to_owned(),
            last_name: "Parchment".to_owned(),
        };
        let (id, link) = services.add_owner(&registrar).await?;
        deployment.run_jobs().await;
        let session = accept(services, &link.0, unknown_password()?).await?;
        let caller = services.caller(&session).await?;
        Ok(Self { registrar: id, session_generation: caller.session_generation(), deployment })
    }

    async fn caller(&self) -> Result<Caller> {
        Ok(self.deployment.services.on_behalf_of(self.registrar, self.session_generation).await?)
    }

    async fn describe_institution(&self) -> Result<()> {
        let services = &self.deployment.services;
        let branding = json!({
            "colour": "#23407a",
            "help_contact": "people@uni.example",
            "invitation_text": "This one account opens the library catalogue, marks and feedback, and your payslips.",
            "invitation_texts": {"fr": "Ce compte unique donne accès au catalogue de la bibliothèque, aux notes et à vos bulletins de paie."},
            "privacy_url": "https://uni.example/privacy",
            "accessibility_url": "https://uni.example/accessibility",
        });
        let logo = LogoEdit::Set(&include_bytes!("logo.png")[..]);
        services.set_institution(&self.caller().await?, &object(branding).into(), logo).await?;
        for (path, label) in
            [("london/law", "Law School"), ("edinburgh/medicine", "Medical School")]
        {
            services
                .put_scope(&self.caller().await?, path, &object(json!({"label": label})).into())
                .await?;
        }
        Ok(())
    }

    async fn define_roles_and_fields(&self) -> Result<()> {
        let services = &self.deployment.services;
        let features = ["authorization.users_change", "timetable.edit"];
        for (name, role) in [
            ("admin::faculty_office", json!({"label": "Faculty office", "features": features})),
            (
                "staff::payroll",
                json!({"label": "Payroll approver", "features": ["payroll.approve"], "restricted": true}),
            ),
            (
                "staff::auditor",
                json!({"features": ["authorization.users_view", "authorization.audit_view"]}),
            ),
            ("staff::help_desk", json!({"features": ["authorization.users_support"]})),
            (
                "staff::head",
                json!({"label": "Head of department", "description": "Can invite visiting lecturers.", "can_sponsor": true}),
            ),
            (
                "staff::lecturer",
                json!({"sponsor_days": 365, "description": "Teaches for a term or a year."}),
            ),
            (
                "staff::scholar",
                json!({"label": "Visiting scholar", "sponsor_days": 180, "approved_by": "admin::people"}),
            ),
        ] {
            services.put_role(&self.caller().await?, name, &object(role).into()).await?;
        }
        let contract = json!({
            "label": "Contract", "type": "choice", "choices": ["Permanent", "Fixed term", "Hourly"],
            "visible_by": ["admin"], "editable_by": ["admin::people"],
        });
        let pay_grade = json!({
            "label": "Pay grade", "type": "number",
            "visible_by": ["admin::people"], "editable_by": ["admin::people"],
        });
        for (name, field) in [("contract", contract), ("pay_grade", pay_grade)] {
            services.put_field(&self.caller().await?, name, &object(field).into()).await?;
        }
        Ok(())
    }

    async fn ask_for_a_scholar(&self, present: Moment) -> Result<()> {
        let services = &self.deployment.services;
        let index = services.index().await?;
        let sponsor = index
            .everyone(present)
            .entries()
            .find(|one| one.email() == SPONSOR)
            .map(|one| one.id());
        let sponsor = sponsor.context("the demo has no sponsor")?;
        let guest = json!({
            "first_name": "Ottoline", "last_name": "Marginalia", "email": "ottoline@elsewhere.example",
            "roles": ["staff::scholar"], "access_until": (present.today() + TimeDelta::days(60)).to_string(),
            "language": "fr", "reason": "Reading our archive of court rolls.",
        });
        let sponsor = services.on_behalf_of(sponsor, self.session_generation).await?;
        services.invite_guest(&sponsor, &object(guest).into()).await?;
        Ok(())
    }

    /// And has leavers erased, later than any of these has been gone.
    async fn review_guests(&self, present: Moment) -> Result<()> {
        let (services, due) = (&self.deployment.services, present.today() + TimeDelta::days(14));
        let review = json!({
            "name": "Guests", "filter": {"sponsor": "any"}, "reviewer": "sponsor",
            "due": due, "every_months": 3,
        });
        services.start_review(&self.caller().await?, &object(review).into()).await?;
        let months = json!({"staff_months": 72, "guest_months": 24});
        services.set_retention(&self.caller().await?, &object(months).into()).await?;
        Ok(())
    }

    /// Last, so that nothing is called before the server listens.
    async fn connect_other_systems(&self) -> Result<()> {
        let services = &self.deployment.services;
        for (name, host, roles) in [
            ("Library catalogue", "library", json!([])),
            ("Marks and feedback", "marks", json!(["staff::academic", "staff::lecturer"])),
            ("Payroll", "payroll", json!(["staff::payroll"])),
        ] {
            let url = format!("https://{host}.uni.example/");
            let body = json!({"name": name, "url": url, "redirect_uris": [format!("{url}callback")], "roles": roles, "public": host == "marks"});
            services.add_application(&self.caller().await?, &object(body).into()).await?;
        }
        self.deployment.settle().await;
        let webhook = json!({
            "url": format!("{}/_local/webhook", services.settings.base_url),
            "events": ["staff.access_started", "staff.access_ended"],
        });
        services.add_webhook(&self.caller().await?, &object(webhook).into()).await?;
        let provider = json!({
            "name": "Campus ID", "issuer": format!("{}{}", services.settings.base_url, provider::PATH),
            "client_id": "staffroom", "client_secret": "fictional", "match_domains": ["uni.example"],
        });
        services.add_provider(&self.caller().await?, &object(provider).into()).await?;
        Ok(())
    }

    /// So that the sample of a directory's download needs no answers when `saver` uploads it.
    async fn save_layout(&self, saver: StaffId) -> Result<()> {
        let Deployment { services, files, .. } = &self.deployment;
        // Like the registrar, they have accepted their invitation and done nothing since.
        let caller = services.on_behalf_of(saver, self.session_generation).await?;
        let upload = Upload::new("directory-users.csv", DIRECTORY_USERS.to_vec());
        let first = services.preview_import(files, &caller, &upload, Answers::default()).await?;
        let answers = json!({"default_roles": ["staff::general"], "save_as": "Directory download"});
        services
            .preview_again(files, &caller, &first.id.to_string(), &object(answers).into())
            .await?;
        Ok(())
    }

    async fn play(&self, id: StaffId, person: &Person) -> Result<()> {
        let email = &person.email;
        match person.story {
            Story::Waits => Ok(()),
            Story::Confirms => self.confirm(email, unknown_password()?).await,
            Story::SignsIn => self.confirm(email, object(json!({"password": PASSWORD}))).await,
            Story::IsActivated => self.act(id, Action::Activate, json!({})).await,
            Story::IsSuspended => {
                self.confirm(email, unknown_password()?).await?;
                self.act(id, Action::Suspend, json!({"reason": "On a career break"})).await
            }
            Story::Withdraws => {
                self.act(id, Action::Suspend, json!({"reason": "Did not take up the post"})).await
            }
            Story::Bounces => self.deployment.bounce(email).await.map(drop),
        }
    }

    async fn confirm(&self, email: &Email, password: Object) -> Result<()> {
        let mail = self.deployment.aws.inbox.latest(Some(email), None, 1).await?.pop();
        let link = mail.as_ref().and_then(|mail| mail.link());
        let link = link.with_context(|| format!("{email} was not invited"))?;
        accept(&self.deployment.services, link, password).await.map(drop)
    }

    async fn act(&self, id: StaffId, action: Action, body: Value) -> Result<()> {
        let (caller, command) = (self.caller().await?, Command::read(action, object(body), None));
        self.deployment.services.act_on_staff(&caller, &id.to_string(), &command).await?;
        Ok(())
    }
}

fn unknown_password() -> Result<Object> {
    Ok(object(json!({"password": &Token::random()?.expose()[..20]})))
}

/// Accepts an invitation, and gives the token of the session that follows.
async fn accept(services: &Services, link: &str, password: Object) -> Result<Token> {
    let token = Token::presented(link.rsplit('/').next().unwrap_or_default());
    let (kind, device) = (LinkKind::Invitation, Device::default());
    let used = services.use_link(kind, &token, &password.into(), &device).await?;
    Ok(services.sign_in_by_link(used).await?.token)
}

fn object(value: Value) -> Object {
    value.as_object().cloned().unwrap_or_default()
}
