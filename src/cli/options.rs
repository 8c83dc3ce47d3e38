//! The flags that choose rules, which several subcommands share.

use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;

use super::input::{Loaded, Origin};
use super::outcome::Failure;
use crate::config::supported_rscale::supported_rscale_set;
use crate::config::{Lookup, Resolver, Settings, read_text, read_tzdb};
use crate::engine::Linter;
use crate::rules::{Recipe, UserFile};
use crate::source::named_encoding;

#[derive(Args, Debug, Default)]
pub(super) struct EncodingOption {
    /// Read text that is not UTF-8 in this code page, such as windows-1250 or gbk, in place of guessing
    #[arg(long, value_name = "NAME", value_parser = named_encoding, help_heading = "Files")]
    pub encoding: Option<&'static Encoding>,
}

#[derive(Args, Debug, Default)]
#[command(next_help_heading = "Rules")]
pub(super) struct RuleOptions {
    /// Add a profile's rules, such as portable, strict, caldav or itip; `calint rules` lists them
    #[arg(long = "profile", value_name = "NAME", value_delimiter = ',')]
    profiles: Vec<String>,
    /// Narrow the profile portable, and all effects, to these readers: thunderbird, libecal,
    /// kcalendarcore, ical.js, node-ical, ical, icalendar, vobject
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    readers: Option<Vec<String>>,
    /// Add a rule file of your own
    #[arg(long = "rules", value_name = "FILE")]
    rule_files: Vec<PathBuf>,
    /// Report only these rules
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    select: Option<Vec<String>>,
    /// Do not report these rules
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Report rules in calendars that this CalDAV supported-rscale-set document does not list
    #[arg(long, value_name = "FILE")]
    supported_rscale: Option<PathBuf>,
    /// Take time zones from this folder of TZif files, such as /usr/share/zoneinfo, if it has them
    #[arg(long, value_name = "DIR")]
    tzdb: Option<PathBuf>,
    /// Use this configuration, not the nearest calint.yaml
    #[arg(long, value_name = "FILE", conflicts_with = "isolated")]
    config: Option<PathBuf>,
    /// Use no configuration
    #[arg(long)]
    isolated: bool,
    #[command(flatten)]
    input: EncodingOption,
}

impl RuleOptions {
    pub fn resolver(&self) -> Result<Resolver, Failure> {
        let rule_file = |path: &PathBuf| {
            let yaml = read_text(path).map_err(|why| Failure::about(path.display(), why))?;
            Ok(UserFile { name: path.display().to_string(), yaml })
        };
        let rscale_set = |path: &PathBuf| {
            read_text(path)
                .and_then(|xml| supported_rscale_set(&xml))
                .map_err(|why| Failure::about(path.display(), why))
        };
        let tzdb = |path: &PathBuf| read_tzdb(path).map_err(|why| Failure::about(path.display(), why));
        let flags = Recipe {
            tzdb: self.tzdb.as_ref().map(tzdb).transpose()?,
            supported_rscale: self.supported_rscale.as_ref().map(rscale_set).transpose()?,
            profiles: self.profiles.clone(),
            files: self.rule_files.iter().map(rule_file).collect::<Result<_, Failure>>()?,
            select: self.select.clone(),
            readers: self.readers.clone(),
            severities: self.ignore.iter().map(|rule| (rule.clone(), None)).collect(),
            ..Recipe::default()
        };
        let lookup = match &self.config {
            Some(path) => Lookup::File(path.clone()),
            None if self.isolated => Lookup::Isolated,
            None => Lookup::Nearest,
        };
        Ok(Resolver::new(lookup, flags).with_encoding(self.input.encoding))
    }

    /// The linter of the working folder.
    pub fn linter(&self) -> Result<Linter, Failure> {
        Ok(self.resolver()?.settings(None)?.linter)
    }

    /// One file, or standard input for `-`, with the linter that is configured for it.
    pub fn open(&self, argument: &std::path::Path, may_map: bool) -> Result<(Loaded, Linter), Failure> {
        let origin = Origin::of(argument);
        let Settings { linter, encoding, .. } = self.resolver()?.settings(origin.path())?;
        Ok((Loaded { encoding, ..origin.load(may_map)? }, linter))
    }
}
