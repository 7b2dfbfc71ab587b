//! The data folder, its lock, and what it remembers of how it was last served.

use std::{
    fs::{self, DirBuilder, File, TryLockError},
    io::ErrorKind,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, anyhow, bail};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use staffroom_rules::{Instant, value::Email};
use staffroom_store::schema::FORMAT;

const REMEMBERED: &str = "settings.json";
pub const USUAL_PORT: u16 = 7070;

#[derive(Clone, Debug)]
pub struct DataFolder(PathBuf);

/// Lets a restart leave out the options, and `owner add` make links that work.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Remembered {
    /// Of the data in the folder, so that a newer one is refused before anything is touched.
    #[serde(default)]
    format: u64,
    pub institution: String,
    pub zone: Tz,
    pub port: u16,
    pub host: Option<String>,
    /// The first owner, once there is one.
    pub owner: Option<Email>,
    pub has_demo: bool,
    /// Where a standing clock was left.
    pub clock: Option<Instant>,
}

impl Default for Remembered {
    fn default() -> Self {
        Self {
            format: FORMAT,
            institution: "Example University".to_owned(),
            zone: Tz::UTC,
            port: USUAL_PORT,
            host: None,
            owner: None,
            has_demo: false,
            clock: None,
        }
    }
}

impl DataFolder {
    pub fn create(path: &Path) -> Result<Self> {
        let mut builder = DirBuilder::new();
        // The inbox holds live links.
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(path).map_err(|error| unusable(path, &error))?;
        Ok(Self(path.to_owned()))
    }

    /// A folder that holds Staffroom's data or nothing, so that a slip of the finger makes no new one.
    pub fn existing(path: &Path) -> Result<Self> {
        let is_empty = fs::read_dir(path).is_ok_and(|mut entries| entries.next().is_none());
        if !is_empty && !path.join(REMEMBERED).is_file() {
            bail!(
                "There is no Staffroom data in {}. Give --data the folder that `staffroom serve` uses.",
                path.display()
            );
        }
        Ok(Self(path.to_owned()))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Held for as long as the file is open. The system lets go of it however the process ends.
    pub fn lock(&self) -> Result<File> {
        let file = File::create(self.0.join("lock")).map_err(|error| unusable(&self.0, &error))?;
        match file.try_lock() {
            Ok(()) => Ok(file),
            Err(TryLockError::WouldBlock) => bail!(
                "Another `staffroom serve` is already using the data in {}. Stop it, or give this one another folder with --data.",
                self.0.display()
            ),
            Err(TryLockError::Error(error)) => Err(unusable(&self.0, &error)),
        }
    }

    pub fn remembered(&self) -> Result<Remembered> {
        let path = self.0.join(REMEMBERED);
        match fs::read(&path) {
            Ok(bytes) if let Some(format) = newer_format(&bytes) => bail!(
                "The data in {} is in format {format}, from a newer Staffroom. This one reads up to format {FORMAT}. Upgrade Staffroom, or give --data another folder.",
                self.0.display()
            ),
            Ok(bytes) => serde_json::from_slice(&bytes).map_err(|error| {
                anyhow!(
                    "{} is damaged ({error}). Mend it, or restore it from a copy.",
                    path.display()
                )
            }),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Remembered::default()),
            Err(error) => Err(unusable(&self.0, &error)),
        }
    }

    /// Replaces the file in one step, so that it is never found half written.
    pub fn remember(&self, change: impl FnOnce(&mut Remembered)) -> Result<()> {
        let mut remembered = Remembered { format: FORMAT, ..self.remembered()? };
        change(&mut remembered);
        let draft = self.0.join(format!("{REMEMBERED}.{}", std::process::id()));
        fs::write(&draft, serde_json::to_vec_pretty(&remembered)?)
            .and_then(|()| fs::rename(&draft, self.0.join(REMEMBERED)))
            .with_context(|| format!("cannot write to {}", self.0.display()))
    }
}

/// Read apart from the rest, which a newer format may have changed.
fn newer_format(remembered: &[u8]) -> Option<u64> {
    let format = serde_json::from_slice::<Value>(remembered).ok()?["format"].as_u64();
    format.filter(|format| *format > FORMAT)
}

fn unusable(path: &Path, error: &std::io::Error) -> anyhow::Error {
    anyhow!(
        "Cannot keep data in {}: {error}. Give --data a folder that you can write to.",
        path.display()
    )
}
