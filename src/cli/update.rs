//! `--update`: which outputs of earlier runs are still what this run would write, and which have lost their input.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::console::{Console, counted};
use super::digest;
use super::ledger::{self, Entry, Ledger};
use super::output::Destination;
use super::paths::{is_standard_stream, real_path};
use super::picture::Order;
use super::receipt::Receipt;
use super::report::name;
use crate::input::icons;
use crate::{Diagnostic, Format};

/// How many outputs without an input a note names.
const NAMED_ORPHANS: usize = 20;

/// The ledgers of a run.
pub(super) struct Books {
    /// A digest of the version and of all options that bear on an output. `None` without `--update`, where only
    /// conversions to GDL and DOT are entered, so that a later search knows them.
    options: Option<String>,
    ledgers: BTreeMap<PathBuf, Ledger>,
}

/// The entries for the outputs of one graph.
pub(super) struct Page<'a> {
    ledger: &'a Ledger,
    input: &'a Path,
    /// Of the options and the inputs.
    digest: Option<String>,
    icon_folders: &'a [PathBuf],
}

impl Books {
    /// `options` describes them, under `--update`. Each folder has a ledger.
    pub fn open(options: Option<String>, folders: impl IntoIterator<Item = PathBuf>) -> Self {
        // Two builds of one version may draw differently, and seldom have one size.
        let build = std::env::current_exe().and_then(std::fs::metadata).map_or(0, |program| program.len());
        let options =
            options.map(|options| digest::of_text(&format!("{} {build} {options}", env!("CARGO_PKG_VERSION"))));
        let mut ledgers = BTreeMap::new();
        folders
            .into_iter()
            .for_each(|folder| _ = ledgers.entry(folder).or_insert_with_key(|folder| Ledger::open(folder)));
        Self { options, ledgers }
    }

    /// It must come before the sources are read: a change in between then only makes the next run draw again.
    pub fn page<'a>(
        &'a self,
        folder: &Path,
        input: &'a Path,
        sources: &[PathBuf],
        icon_folders: &'a [PathBuf],
    ) -> Option<Page<'a>> {
        let ledger = self.ledgers.get(folder).filter(|_| !is_standard_stream(input))?;
        let source = |path: &PathBuf| Some(format!(" {} {}", ledger.address(path), digest::of_file(path)?));
        let all = |options: &String| Some(options.clone() + &sources.iter().map(source).collect::<Option<String>>()?);
        let digest = self.options.as_ref().and_then(all).map(|all| digest::of_text(&all));
        Some(Page { ledger, input, digest, icon_folders })
    }

    /// Says what there is to say of the whole run, and returns the outputs that have lost their input.
    pub fn close(self, is_unlisted: impl Fn(&Path) -> bool, console: &Console) -> Vec<PathBuf> {
        let (mut report, mut orphans) = (console.report(), Vec::new());
        for (folder, ledger) in self.ledgers {
            let real = real_path(&folder);
            let shown = |output: PathBuf| output.strip_prefix(&real).map_or(output.clone(), |below| folder.join(below));
            if self.options.is_some() {
                orphans.extend(ledger.orphans().map(shown).filter(|output| !is_unlisted(output)));
            }
            if let Err(cause) = ledger.close() {
                let note = Diagnostic::warning(format!("cannot write {}: {cause}", name(&folder.join(ledger::FILE))));
                report.note(Path::new(""), &note.with_hint("a later run will not know these outputs"));
            }
        }
        if !orphans.is_empty() {
            let mut names = Vec::from_iter(orphans.iter().take(NAMED_ORPHANS).map(|output| name(output))).join(", ");
            if orphans.len() > NAMED_ORPHANS {
                names += &format!(" and {} more, which --report lists", orphans.len() - NAMED_ORPHANS);
            }
            let note =
                Diagnostic::warning(format!("the input is gone for {}: {names}", counted(orphans.len(), "output")));
            report.note(Path::new(""), &note.with_hint("gdlkit removes no file; this note ends when you do"));
        }
        console.publish(&report);
        orphans
    }
}

impl Page<'_> {
    fn recipe(&self, order: &Order, images: &[String]) -> Option<String> {
        let image = |name: &String| icons::find(name, self.icon_folders).map(|path| digest::of_file(&path));
        let (digest, images) = (self.digest.as_ref()?, Vec::from_iter(images.iter().map(image)));
        Some(digest::of_text(&format!("{digest} {} {} {images:?}", order.target.format.name(), order.is_thumbnail)))
    }

    /// The receipt of the run that wrote just this output, if the file is still as it was written.
    pub fn kept(&self, order: &Order) -> Option<Receipt> {
        let (path, entry) = (&order.target.path, self.ledger.entry(&order.target.path)?);
        let is_same =
            self.recipe(order, &entry.receipt.facts.images)? == entry.recipe && digest::of_file(path)? == entry.digest;
        is_same.then(|| entry.receipt.clone())
    }

    pub fn enter(&self, order: &Order, receipt: &Receipt) {
        let recipe = self.recipe(order, &receipt.facts.images);
        if order.kept.is_none()
            && matches!(Destination::of(&order.target.path), Ok(Destination::File { .. }))
            && (recipe.is_some() || matches!(order.target.format, Format::Gdl | Format::Dot))
            && let Some(digest) = digest::of_file(&order.target.path)
        {
            let (input, recipe) = (self.ledger.address(self.input), recipe.unwrap_or_default());
            self.ledger.add(&order.target.path, &Entry { input, recipe, digest, receipt: receipt.clone() });
        }
    }
}
