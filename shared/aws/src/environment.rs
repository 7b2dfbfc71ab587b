//! Looking up a deployment's settings by name.

#[derive(Debug, thiserror::Error)]
#[error("the setting {name} is {fault}")]
pub struct SettingError {
    name: &'static str,
    fault: String,
}

/// Where settings are looked up by name: a function's environment, or a stack's outputs.
#[derive(Clone, Copy)]
pub struct Source<'a>(pub &'a dyn Fn(&str) -> Option<String>);

impl Source<'_> {
    pub fn environment() -> Self {
        Self(&|name| std::env::var(name).ok())
    }

    pub fn optional(self, name: &str) -> Option<String> {
        self.0(name).filter(|value| !value.is_empty())
    }

    pub fn text(self, name: &'static str) -> Result<String, SettingError> {
        self.optional(name).ok_or_else(|| SettingError { name, fault: "missing".to_owned() })
    }

    pub fn parsed<T>(
        self,
        name: &'static str,
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<T, SettingError> {
        parse(&self.text(name)?)
            .map_err(|why| SettingError { name, fault: format!("wrong: {why}") })
    }
}
