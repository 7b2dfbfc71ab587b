//! `staffroom check`

mod account;
mod findings;
mod gateway;
mod report;
#[cfg(test)]
mod tests;
mod trial;

use anyhow::{Context, Result, bail};
use chrono::TimeDelta;
use report::Line;
use staffroom_services::institution::Check;
use trial::Trial;

use super::{say, stack::Stack};

#[derive(clap::Args)]
pub struct Options {
    /// The CloudFormation stack of a deployment, reached with your AWS credentials and region
    #[arg(long, value_name = "NAME")]
    stack: String,
    /// How long to wait for each step. A schedule on AWS can fire 60 seconds late
    #[arg(long, value_name = "SECONDS", default_value_t = 90, value_parser = clap::value_parser!(i64).range(10..=180))]
    patience: i64,
}

impl Options {
    pub async fn run(self) -> Result<()> {
        let stack = Stack::find(&self.stack).await?;
        stack.has_our_format()?;
        let (check, patience) = (Check::new()?, TimeDelta::seconds(self.patience));
        say(&format!(
            "Checking {} in {}, at {}. This takes a few minutes.",
            stack.name,
            stack.region,
            stack.output("BaseUrl")
        ));
        let work = async {
            stack
                .services
                .start_check(&check)
                .await
                .context("cannot write to the stack's table")?;
            let seen = Trial::new(&stack.services, &check, patience).run().await?;
            anyhow::Ok([findings::of(&seen, &stack), account::lines(&stack).await].concat())
        };
        let lines = tokio::select! {
            biased;
            () = interruption() => Err(anyhow::anyhow!("the check was interrupted")),
            lines = Box::pin(work) => lines,
        };
        let cleaning = match stack.services.end_check(&check).await {
            Ok(()) => Line::passed("Cleaning up", "The canary and the check's key are gone."),
            Err(error) => Line::failed(
                "Cleaning up",
                error,
                "The key expires within 15 minutes, and the next sweep then removes both.",
            ),
        };
        let lines = [lines.inspect_err(|_| say(&cleaning.to_string()))?, vec![cleaning]].concat();
        say("");
        lines.iter().for_each(|line| say(&line.to_string()));
        let failed: Vec<_> =
            lines.iter().filter(|line| line.has_failed()).map(|line| line.part).collect();
        if !failed.is_empty() {
            bail!("these parts of {} do not work: {}", stack.name, failed.join(", "));
        }
        Ok(())
    }
}

#[cfg(unix)]
async fn interruption() {
    use tokio::signal::unix::{SignalKind, signal};
    let kinds = [SignalKind::interrupt(), SignalKind::terminate(), SignalKind::hangup()];
    let waits = kinds.map(|kind| {
        Box::pin(async move {
            match signal(kind) {
                Ok(mut signals) => drop(signals.recv().await),
                Err(_) => std::future::pending().await,
            }
        })
    });
    futures_util::future::select_all(waits).await;
}

#[cfg(not(unix))]
async fn interruption() {
    if tokio::signal::ctrl_c().await.is_err() {
        std::future::pending().await
    }
}
