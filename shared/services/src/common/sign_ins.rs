//! Adding to the record of sign-ins. Each write goes beside one that the request makes anyway.

use staffroom_rules::{
    sign_ins::{Method, Outcome, SignIn},
    value::StaffId,
};

use super::device::Device;
use crate::{Result, Services};

impl Services {
    pub(crate) async fn note_sign_in(
        &self,
        id: StaffId,
        method: Method,
        device: &Device,
    ) -> Result<()> {
        let sign_in = self.attempt(method, Outcome::Success, device);
        tokio::try_join!(
            self.store.record_sign_in(Some(id), &sign_in),
            self.store.set_last_sign_in(id, sign_in.at)
        )?;
        Ok(())
    }

    /// An address that is nobody's takes as long, and nothing is kept of it.
    pub(crate) async fn note_failure(
        &self,
        id: Option<StaffId>,
        method: Method,
        outcome: Outcome,
        device: &Device,
    ) {
        let unknown = Device::default();
        let failure = self.attempt(method, outcome, if id.is_some() { device } else { &unknown });
        if let Err(error) = Box::pin(self.store.record_sign_in(id, &failure)).await {
            tracing::warn!(%error, "a failed sign-in was not recorded");
        }
    }

    pub(crate) async fn note_application(
        &self,
        id: StaffId,
        name: &str,
        outcome: Outcome,
        device: &Device,
    ) -> Result<()> {
        let application = Some(name.to_owned());
        let sign_in = SignIn { application, ..self.attempt(Method::Session, outcome, device) };
        self.store.record_sign_in(Some(id), &sign_in).await
    }

    fn attempt(&self, method: Method, outcome: Outcome, device: &Device) -> SignIn {
        let (address, browser) = (device.address.map(|it| it.to_canonical()), device.browser());
        SignIn { at: self.clock.now(), method, outcome, application: None, address, browser }
    }
}
