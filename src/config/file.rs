//! What a `calint.yaml` may say. docs/configuration.md and schema/config.schema.json describe it.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::rules::Level;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct ConfigFile {
    /// The YAML reader has checked it.
    #[serde(rename = "version")]
    _version: Option<u32>,
    pub profiles: Vec<String>,
    pub rules: Vec<String>,
    pub select: Option<Vec<String>>,
    pub ignore: Vec<String>,
    pub severity: BTreeMap<String, Level>,
    pub waivers: Vec<Waiver>,
    pub supported_rscale: Option<Vec<String>>,
    pub readers: Option<Vec<String>>,
    pub deny_warnings: bool,
    pub baseline: Option<String>,
    pub tzdb: Option<String>,
    pub encoding: Option<String>,
    pub include: Vec<String>,
    pub exclude: Vec<String>,
    pub overrides: Vec<Override>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Override {
    pub files: Vec<String>,
    pub encoding: Option<String>,
    #[serde(default)]
    pub profiles: Vec<String>,
    #[serde(default)]
    pub rules: Vec<String>,
    #[serde(default)]
    pub ignore: Vec<String>,
    #[serde(default)]
    pub severity: BTreeMap<String, Level>,
    #[serde(default)]
    pub waivers: Vec<Waiver>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Waiver {
    pub rule: String,
    pub uid: String,
    /// For whoever reads the file.
    #[serde(default, rename = "reason")]
    _reason: String,
}
