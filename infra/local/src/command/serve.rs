//! `staffroom serve`

use std::{
    io::ErrorKind,
    net::{Ipv4Addr, SocketAddr},
    path::PathBuf,
};

use anyhow::{Result, anyhow};
use axum::{
    extract::{ConnectInfo, Request},
    http::StatusCode,
    middleware::{self, Next},
    response::{IntoResponse, Response},
    serve::ListenerExt,
};
use chrono_tz::Tz;
use staffroom_rules::{Instant, value::Email};
use staffroom_services::{
    clock::Clock,
    settings::{parse_institution, parse_rate, parse_zone},
    staff::NewOwner,
    token::LinkUrl,
};
use staffroom_web::SourceAddress;
use tokio::net::TcpListener;

use super::{base_url, parse_instant, say};
use crate::{
    DataFolder, Deployment, Options, Trigger,
    data::{Remembered, USUAL_PORT},
    demo, gateway,
};

const USUAL_OWNER: &str = "owner@example.org";

#[derive(clap::Args)]
pub struct Serve {
    /// The folder that holds the data
    #[arg(long, value_name = "DIR", default_value = ".staffroom")]
    data: PathBuf,
    /// The port on 127.0.0.1; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = USUAL_PORT)]
    port: u16,
    /// The name in its links. Passkeys need localhost [default: as last time, or 127.0.0.1]
    #[arg(long, value_name = "NAME", value_parser = ["127.0.0.1", "localhost"])]
    host: Option<String>,
    /// The name shown in pages and mail [default: as last time, or Example University]
    #[arg(long, value_name = "NAME", value_parser = parse_institution)]
    institution: Option<String>,
    /// The IANA time zone that dates belong to [default: as last time, or UTC]
    #[arg(long, value_name = "TZ", value_parser = parse_zone)]
    time_zone: Option<Tz>,
    /// The first owner, made when the data is empty [default: owner@example.org]
    #[arg(long, value_name = "EMAIL", value_parser = Email::typed)]
    owner: Option<Email>,
    /// Fill empty data with fictional staff in every state
    #[arg(long)]
    demo: bool,
    /// Pace bulk mail as if SES allowed this many mails a second [default: no limit]
    #[arg(long, value_name = "N", value_parser = parse_rate)]
    ses_rate: Option<f64>,
    /// Stop the clock at this RFC 3339 instant; POST /_local/clock moves it
    #[arg(long, value_name = "INSTANT", value_parser = parse_instant)]
    clock: Option<Instant>,
    /// Switch off schedule firing, the sweep, or both
    #[arg(
        long,
        value_name = "schedules,sweep",
        value_delimiter = ',',
        hide_possible_values = true
    )]
    without: Vec<Trigger>,
    /// Disguise and lengthen every language but English, to show what is untranslated or overflows
    #[arg(long)]
    pseudo_language: bool,
}

impl Serve {
    pub async fn run(self) -> Result<()> {
        if self.pseudo_language {
            staffroom_languages::use_pseudo_language();
        }
        let folder = DataFolder::create(&self.data)?;
        let _lock = folder.lock()?;
        let listener = listen(self.port).await?;
        let port = listener.local_addr()?.port();
        let before = folder.remembered()?;
        let host = self.host.clone().or(before.host.clone());
        let options = Options {
            base_url: base_url(host.as_deref(), port),
            institution: self.institution.clone().unwrap_or_else(|| before.institution.clone()),
            zone: self.time_zone.unwrap_or(before.zone),
            clock: self.clock.map_or_else(Clock::system, Clock::standing_at),
            ses_rate: self.ses_rate,
            without: self.without.clone(),
        };

        let deployment = Deployment::open(&folder, options.clone()).await?;
        let is_empty = !deployment.services.has_staff().await?;
        deployment.services.recover_jobs().await?;
        if let Some(former) = deployment.services.notice_zone(Some(before.zone)).await?
            && !is_empty
        {
            eprintln!(
                "The time zone was {former} and is now {}. Every schedule moves with it.",
                options.zone
            );
        }
        folder.remember(|remembered| {
            remembered.institution.clone_from(&options.institution);
            (remembered.zone, remembered.port) = (options.zone, port);
            (remembered.host, remembered.clock) = (host.clone(), self.clock);
            remembered.has_demo |= self.demo && is_empty;
        })?;
        let mut rest_of_demo = None;
        if self.demo && is_empty {
            rest_of_demo = Some(demo::fill(&folder, &options).await?);
        } else if self.demo && !before.has_demo {
            eprintln!(
                "--demo adds nobody to data that is in use. Give it a new folder with --data."
            );
        }
        let invitation = self.owners_invitation(&deployment, &before).await?;
        if let Some(last_step) = rest_of_demo {
            last_step.await?;
        }

        let _background = deployment.run_in_background();
        let router = deployment
            .router_within(Some(gateway::TIMEOUT))
            .layer(middleware::map_request(with_source))
            .layer(middleware::from_fn(to_the_end));
        say(&welcome(&options.base_url, invitation, folder.remembered()?.has_demo));
        // Without this, a reply sent in two parts can wait 40 ms for an acknowledgement.
        let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
        Ok(axum::serve(listener, router.into_make_service_with_connect_info::<SocketAddr>())
            .await?)
    }

    /// Makes the first owner. Until they have set a password, each start gives them a new link.
    async fn owners_invitation(
        &self,
        deployment: &Deployment,
        before: &Remembered,
    ) -> Result<Option<(Email, LinkUrl)>> {
        let services = &deployment.services;
        if let Some(first) = &before.owner {
            let email = self.owner.as_ref().unwrap_or(first);
            let link = services.unconfirmed_owner_link(email).await?;
            if link.is_none() && email != first {
                eprintln!(
                    "--owner applies only to empty data. Use `staffroom owner add` for another."
                );
            }
            return Ok(link.map(|link| (email.clone(), link)));
        }
        let email = match &self.owner {
            Some(email) => email.clone(),
            None => Email::parse(USUAL_OWNER).map_err(|why| anyhow!(why))?,
        };
        let (first_name, last_name) = ("Staffroom".to_owned(), "Owner".to_owned());
        let (_, link) =
            services.add_owner(&NewOwner { email: email.clone(), first_name, last_name }).await?;
        deployment.folder.remember(|remembered| remembered.owner = Some(email.clone()))?;
        deployment.run_jobs().await;
        Ok(Some((email, link)))
    }
}

async fn listen(port: u16) -> Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await.map_err(|error| {
        let fault = match error.kind() {
            ErrorKind::AddrInUse => format!("Port {port} is already in use"),
            _ => format!("Cannot listen on port {port}: {error}"),
        };
        anyhow!("{fault}. Choose another with --port, or any free one with --port 0.")
    })
}

fn welcome(base_url: &str, invitation: Option<(Email, LinkUrl)>, has_demo: bool) -> String {
    let start = match invitation {
        Some((email, link)) => {
            format!("To start, choose a password for the owner, {email}:\n  {}", link.0)
        }
        None => format!("Sign in at:\n  {base_url}/sign-in"),
    };
    let inbox = format!("No mail leaves this computer. Read it at:\n  {base_url}/_local/mail");
    let demo = has_demo.then(|| demo::how_to_sign_in(base_url));
    let parts = [Some(start), demo, Some(inbox), Some(format!("Listening on {base_url}"))];
    parts.into_iter().flatten().collect::<Vec<_>>().join("\n\n")
}

async fn with_source(ConnectInfo(peer): ConnectInfo<SocketAddr>, mut request: Request) -> Request {
    request.extensions_mut().insert(SourceAddress(peer.ip()));
    request
}

/// Lambda finishes a request whose client has gone, as a browser does at a second click.
async fn to_the_end(request: Request, next: Next) -> Response {
    if request.method().is_safe() {
        return next.run(request).await;
    }
    tokio::spawn(next.run(request))
        .await
        .unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response())
}
