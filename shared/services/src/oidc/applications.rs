//! Registering and changing applications, and recognising them.

use serde::Serialize;
use staffroom_rules::{
    Instant, Refusal,
    input::{ApplicationChanges, SecretReplacement},
    lifecycle::Alert,
    narrowing::Narrowings,
    oidc::{Application, ClientId},
    policy::Caller,
    refusal::OAuthError::InvalidClient,
    request::Sent,
    search::fold,
};
use staffroom_store::{
    Activity, Destination, Job, Lane, OldSecret, StoredApplication, Task, Transaction,
};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{Result, Services, token::Token};

const NOT_FOUND: Refusal = Refusal::NotFound("application");

pub struct NewApplication {
    pub application: Application,
    /// Only its hash is kept. A public one has none.
    pub secret: Option<Token>,
}

#[derive(Clone, Serialize, ToSchema)]
pub struct ApplicationView {
    #[serde(flatten)]
    pub application: Application,
    #[serde(flatten)]
    pub activity: Activity,
    /// Until when the secret before this one works.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub old_secret_until: Option<Instant>,
    #[serde(skip)]
    pub version: u64,
}

/// An application as those who may use it see it.
#[derive(Clone, Serialize, ToSchema)]
pub struct Launcher {
    pub name: String,
    pub url: String,
}

/// An application that has shown its secret, or is public.
pub struct AuthenticatedClient(pub(super) Application);

impl Services {
    pub async fn add_application(
        &self,
        caller: &Caller,
        sent: &Sent<ApplicationChanges>,
    ) -> Result<NewApplication> {
        let client_id = ClientId(Uuid::now_v7());
        self.as_caller(caller, |caller| async move {
            let (application, event) =
                caller.add_application(client_id, sent, self.settings.loopback())?;
            let secret = (!application.registration.public).then(Token::random).transpose()?;
            let name = application.registration.name.clone();
            let registered = StoredApplication {
                application,
                secret_hash: secret.as_ref().map(|it| it.hash().0).unwrap_or_default(),
                old_secret: None,
                limits: Narrowings::default(),
                version: 0,
            };
            let mut transaction = Transaction::default();
            transaction.add_application(&registered)?;
            transaction.record(&event)?;
            transaction.alert_owners(caller.alert(Alert::ApplicationAdded(name)))?;
            transaction.check_unchanged(&caller);
            // Else a role could be named while it is being deleted.
            transaction.check_catalog(&caller);
            self.store.commit(transaction).await?;
            Ok(NewApplication { application: registered.application, secret })
        })
        .await
    }

    pub async fn edit_application(
        &self,
        caller: &Caller,
        client_id: &str,
        sent: &Sent<ApplicationChanges>,
    ) -> Result<ApplicationView> {
        self.as_caller(caller, |caller| async move {
            let mut registered = self.managed(&caller, client_id).await?;
            let application = &mut registered.application;
            let roles = application.registration.roles.clone();
            let address = application.registration.backchannel_logout_uri.clone();
            let (event, alert) =
                caller.edit_application(application, sent, self.settings.loopback())?;
            let Some(event) = event else { return self.view_of(registered).await };
            let mut transaction = Transaction::default();
            if application.registration.roles != roles && !application.registration.roles.is_empty()
            {
                registered.limits.add(
                    application.registration.roles.clone(),
                    registered.version,
                    caller.moment().now,
                );
                let task = Task::Narrowed { client_id: application.client_id, after: None };
                transaction.save_job(&Job::new(task, Lane::Urgent, caller.moment().now))?;
            }
            transaction.replace_application(&mut registered)?;
            transaction.record(&event)?;
            alert.map_or(Ok(()), |alert| transaction.alert_owners(alert))?;
            transaction.check_unchanged(&caller);
            transaction.check_catalog(&caller);
            self.store.commit(transaction).await?;
            let application = &registered.application;
            if application.registration.backchannel_logout_uri != address {
                let to = Destination::Application(application.client_id);
                self.store.end_rest(to, self.clock.now()).await?;
            }
            self.view_of(registered).await
        })
        .await
    }

    pub async fn replace_secret(
        &self,
        caller: &Caller,
        client_id: &str,
        sent: &Sent<SecretReplacement>,
    ) -> Result<NewApplication> {
        self.as_caller(caller, |caller| async move {
            let mut registered = self.managed(&caller, client_id).await?;
            let (event, until) = caller.replace_secret(&registered.application, sent)?;
            let secret = Token::random()?;
            let hash = std::mem::replace(&mut registered.secret_hash, secret.hash().0);
            registered.old_secret =
                (until > caller.moment().now).then_some(OldSecret { hash, until });
            let (name, mut transaction) =
                (registered.application.registration.name.clone(), Transaction::default());
            transaction.replace_application(&mut registered)?;
            transaction.record(&event)?;
            transaction.alert_owners(caller.alert(Alert::ApplicationChanged(name)))?;
            transaction.check_unchanged(&caller);
            self.store.commit(transaction).await?;
            Ok(NewApplication { application: registered.application, secret: Some(secret) })
        })
        .await
    }

    /// By name.
    pub async fn applications(&self, caller: &Caller) -> Result<Vec<ApplicationView>> {
        caller.may_manage_applications()?;
        self.views_of(self.by_name().await?).await
    }

    pub async fn application(&self, caller: &Caller, client_id: &str) -> Result<ApplicationView> {
        self.view_of(self.managed(caller, client_id).await?).await
    }

    /// Those that have a `url` and that the caller may use, by name.
    pub async fn own_applications(&self, caller: &Caller) -> Result<Vec<Launcher>> {
        caller.is_person()?;
        let all = self.by_name().await?.into_iter().map(|found| found.application.registration);
        let usable = all.filter(|registration| caller.may_use(registration));
        Ok(usable.filter_map(|it| Some(Launcher { url: it.url?, name: it.name })).collect())
    }

    /// For the sign-in page. Whoever knows a client ID may know its name.
    pub async fn name_of_application(&self, client_id: &str) -> Result<Option<String>> {
        Ok(self.registered(client_id).await?.map(|found| found.application.registration.name))
    }

    /// Every use of a token reads its application, so this also kills them all.
    pub async fn delete_application(
        &self,
        caller: &Caller,
        client_id: &str,
    ) -> Result<Application> {
        self.as_caller(caller, |caller| async move {
            let application = self.managed(&caller, client_id).await?.application;
            let mut transaction = Transaction::default();
            transaction.record(&caller.delete_application(&application)?)?;
            transaction.delete_application(application.client_id);
            transaction.check_unchanged(&caller);
            self.store.commit(transaction).await?;
            Ok(application)
        })
        .await
    }

    pub async fn authenticate_client(
        &self,
        client_id: &str,
        secret: &str,
    ) -> Result<AuthenticatedClient> {
        let (hash, now) = (Token::presented(secret).hash().0, self.clock.now());
        let is_right = |found: &StoredApplication| {
            (found.application.registration.public && secret.is_empty())
                || found.secret_hash == hash
                || found.old_secret.as_ref().is_some_and(|old| old.hash == hash && now < old.until)
        };
        let found = self.registered(client_id).await?.filter(is_right);
        let wrong = || InvalidClient.because("The client ID or secret is not right.");
        Ok(AuthenticatedClient(found.ok_or_else(wrong)?.application))
    }

    /// Whether that public application, or with no id any, runs in browsers at `origin`.
    pub async fn shares_with(&self, origin: &str, client_id: Option<&str>) -> Result<bool> {
        let found = match client_id {
            Some(id) => Vec::from_iter(self.registered(id).await?),
            None => self.store.applications().await?,
        };
        Ok(found.iter().any(|it| it.application.registration.runs_at(origin)))
    }

    pub(super) async fn registered(&self, client_id: &str) -> Result<Option<StoredApplication>> {
        match ClientId::parse(client_id) {
            Some(id) => self.store.application(id).await,
            None => Ok(None),
        }
    }

    async fn managed(&self, caller: &Caller, client_id: &str) -> Result<StoredApplication> {
        caller.may_manage_applications()?;
        Ok(self.registered(client_id).await?.ok_or(NOT_FOUND)?)
    }

    async fn by_name(&self) -> Result<Vec<StoredApplication>> {
        let mut all = self.store.applications().await?;
        all.sort_by_cached_key(|found| fold(&found.application.registration.name));
        Ok(all)
    }

    async fn view_of(&self, registered: StoredApplication) -> Result<ApplicationView> {
        Ok(self.views_of(vec![registered]).await?.pop().ok_or(NOT_FOUND)?)
    }

    async fn views_of(&self, all: Vec<StoredApplication>) -> Result<Vec<ApplicationView>> {
        let ids = Vec::from_iter(all.iter().map(|found| found.application.client_id));
        let view = |(found, activity): (StoredApplication, _)| ApplicationView {
            application: found.application,
            activity,
            old_secret_until: found
                .old_secret
                .map(|old| old.until)
                .filter(|until| self.clock.now() < *until),
            version: found.version,
        };
        Ok(all.into_iter().zip(self.store.activity_of(&ids).await?).map(view).collect())
    }
}
