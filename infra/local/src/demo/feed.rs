//! The demo's feed, which has had two nights, and whose latest file was cut short.

use anyhow::Result;
use serde_json::json;
use staffroom_services::batches::{Answers, Upload};

use super::{Office, object};

const FILE: &str = "\
Employee ID,Legal First Name,Legal Last Name,Email - Work,Job Family,Termination Date,Worker Status
7001,Conceição,Exemplo,conceicao.exemplo@uni.example,Admissions,,Active
7002,Dmitri,Ledgerov,dmitri.ledgerov@uni.example,Finance,,Active
7003,Eilidh,MacSample,eilidh.macsample@uni.example,Academic,,Active
7004,Bartholomew,Chalkley,bartholomew.chalkley@uni.example,Academic,,Active
";

impl Office {
    pub(super) async fn start_feed(&self) -> Result<()> {
        let (services, files) = (&self.deployment.services, &self.deployment.files);
        let (caller, upload) = (self.caller().await?, Upload::new("staff.csv", FILE.into()));
        let first = services.preview_import(files, &caller, &upload, Answers::default()).await?;
        let answers = object(json!({"columns": {"4": "roles"}})).into();
        let preview =
            services.preview_again(files, &caller, &first.id.to_string(), &answers).await?;
        let settings = json!({
            "name": "HR system", "import_id": preview.id, "lists_everyone": true, "hold_over": 1,
            "expect_every_hours": 168,
        });
        let (feed, secret) = services.add_feed(files, &caller, &object(settings).into()).await?;

        let on_leave = FILE.replace("Finance,,Active", "Finance,,Sabbatical");
        let cut_short = String::from_iter(on_leave.split_inclusive('\n').take(3));
        for file in [FILE.to_owned(), on_leave, cut_short] {
            let sender = services.feed_or_api_caller(&secret).await?;
            services.receive_file(files, &sender, &feed.id.to_string(), file.into()).await?;
            self.deployment.run_jobs().await;
        }
        Ok(())
    }
}
