//! Takes each input, or the merged graph, to its outputs, and sums the run up.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::cli::console::Console;
use crate::cli::fates::{self, Fate, Product, Status};
use crate::cli::guard::{Guard, Objection};
use crate::cli::inputs::{Inputs, read_graph};
use crate::cli::naming::Naming;
use crate::cli::output::Outputs;
use crate::cli::paths::{folder_of, is_standard_stream, real_path};
use crate::cli::picture::{Job, Order, Painter};
use crate::cli::receipt::Receipt;
use crate::cli::report::{Report, name};
use crate::cli::stats::Stats;
use crate::cli::update::{Books, Page};
use crate::cli::{args, batch, index};
use crate::{Diagnostic, DrawOptions, EarlierLayout, Graph, ReadOptions};

/// Where `--index` writes.
pub(super) fn index_folder(args: &args::Draw) -> Option<&Path> {
    args.out_dir.as_deref().filter(|_| args.index)
}

/// The folder whose ledger lists the outputs of this input.
pub(super) fn ledger_folder(naming: &Naming, inputs: &Inputs, index: usize) -> PathBuf {
    match naming {
        Naming::Given(targets) => targets.first().map_or(Path::new("."), |target| folder_of(&target.path)).to_owned(),
        Naming::Derived { out_dir, .. } => out_dir.clone().unwrap_or_else(|| inputs.top(index)),
    }
}

pub(super) struct Run<'a> {
    pub args: &'a args::Draw,
    pub inputs: &'a Inputs,
    pub naming: Naming,
    pub read_options: ReadOptions,
    pub like: Option<EarlierLayout>,
    pub painter: Painter<'a>,
    pub books: Books,
    pub console: &'a Console,
}

/// One graph's way to its outputs.
struct Task<'a> {
    /// In messages.
    name: &'a Path,
    options: &'a DrawOptions,
    orders: Vec<Order>,
    page: Option<Page<'a>>,
    stats: Option<Stats>,
}

/// Whether all went well, the fate of each input, and that of the merged graph if there is one.
type Ending = (bool, Vec<Fate>, Option<Fate>);

impl Run<'_> {
    fn keeps_fates(&self) -> bool {
        self.args.report.is_some() || self.args.index
    }

    pub fn each(&self, guard: Guard) -> Ending {
        let (objections, fates) = (self.objections(guard), Mutex::new(BTreeMap::new()));
        self.console.show_progress(self.inputs.len());
        let job = |index, report: &mut Report| {
            match objections.get(&index) {
                None => return self.one(index, report),
                Some(Objection::Repeated) => report.skipped = true,
                Some(Objection::Clash(cause)) => report.add(&self.inputs.path(index), "", std::slice::from_ref(cause)),
            }
            None
        };
        let all_done = batch::run_and_note(self.inputs, self.console, "written", job, |index, report, product| {
            if self.keeps_fates() {
                let fate = self.fate(index, report, product.flatten());
                fates.lock().unwrap_or_else(PoisonError::into_inner).insert(index, fate);
            }
        });
        (all_done, fates.into_inner().unwrap_or_else(PoisonError::into_inner).into_values().collect(), None)
    }

    fn fate(&self, index: usize, report: &Report, product: Option<Product>) -> Fate {
        Fate::new(self.inputs.path(index), self.inputs.below(index).to_owned(), report, product)
    }

    fn orders(&self, input: &Path, below: &Path) -> Vec<Order> {
        let targets = self.naming.targets(input, below);
        let thumbnail =
            index_folder(self.args).zip(targets.first()).map(|(out, first)| index::thumbnail(out, &first.path));
        let thumbnail = thumbnail.map(|target| Order { is_thumbnail: true, ..target.into() });
        targets.into_iter().map(Order::from).chain(thumbnail).collect()
    }

    /// Settled in the order of the inputs and before any job runs, so that threads cannot change who wins.
    fn objections(&self, mut guard: Guard) -> BTreeMap<usize, Objection> {
        let objection = |(index, input): (usize, PathBuf)| {
            let orders = self.orders(&input, self.inputs.below(index));
            Some((index, orders.iter().find_map(|order| guard.claim(index, &order.target.path).err())?))
        };
        self.inputs.paths().enumerate().filter_map(objection).collect()
    }

    /// An input is read even if its outputs are kept. That costs little beside a layout, and gives its messages.
    fn one(&self, index: usize, report: &mut Report) -> Option<Product> {
        let input = self.inputs.path(index);
        let options = self.draw_options(self.inputs.icon_folders_beside([folder_of(&input)]));
        let folder = ledger_folder(&self.naming, self.inputs, index);
        let page = self.books.page(&folder, &input, std::slice::from_ref(&input), &options.icon_folders);
        let stats = self.args.stats.then(Stats::start);
        self.console.set_activity("reading");
        let graph = read_graph(&input, &self.read_options, report)?;
        let orders = self.orders(&input, self.inputs.below(index));
        self.produce(Task { name: &input, options: &options, orders, page, stats }, graph, report)
    }

    pub fn merged(&self, guard: Guard) -> Ending {
        let (merged_name, label, mut report) = (self.merged_name(), self.inputs.merged_label(), self.console.report());
        let (orders, options) =
            (self.orders(&merged_name, Path::new("")), self.draw_options(self.inputs.icon_folders()));
        let (folder, sources) = (ledger_folder(&self.naming, self.inputs, 0), Vec::from_iter(self.inputs.paths()));
        let page = self.books.page(&folder, &self.args.inputs[0], &sources, &options.icon_folders);
        let (mut product, mut of_inputs) = (None, Vec::new());
        let claimed = guard.claim_all(orders.iter().map(|order| &*order.target.path));
        if report.accept(Path::new(""), claimed).is_some() {
            self.console.show_progress(1);
            let stats = self.args.stats.then(Stats::start);
            let graphs;
            (graphs, of_inputs) = self.inputs.read_with_reports(&self.read_options, self.console, |_| true);
            match graphs.map(Graph::merge) {
                Some(graph) => {
                    product =
                        self.produce(Task { name: &label, options: &options, orders, page, stats }, graph, &mut report)
                }
                None => report.count(&[Diagnostic::error("nothing is merged unless every input can be read")]),
            }
        }
        let all_done = self.console.publish(&report);

        // Each input shares the fate of the whole.
        of_inputs.resize_with(self.inputs.len(), || self.console.report());
        let whole = Fate::new(merged_name, PathBuf::new(), &report, product);
        let shared = whole.product.as_ref().map(|product| Product { words: String::new(), ..product.clone() });
        let fate = |(index, own): (usize, &Report)| {
            let (mut fate, of_whole) =
                (self.fate(index, own, shared.clone()), if own.failed { &[][..] } else { &whole.diagnostics });
            fate.diagnostics.extend_from_slice(of_whole);
            Fate { status: whole.status, notes: whole.notes.clone(), ..fate }
        };
        let fates = of_inputs.iter().enumerate().filter(|_| self.keeps_fates()).map(fate).collect();
        (all_done, fates, Some(whole).filter(|whole| whole.status != Status::Failed))
    }

    fn produce(&self, mut task: Task, graph: Graph, report: &mut Report) -> Option<Product> {
        task.stats.iter_mut().for_each(|stats| stats.end_step("read"));
        for order in &mut task.orders {
            order.kept = task.page.as_ref().and_then(|page| page.kept(order));
        }
        let words = if self.args.index { index::words(&graph) } else { String::new() };
        let counts_crossings = self.args.report.is_some() || self.args.update;
        let job = Job { input: task.name, options: task.options, orders: &task.orders, counts_crossings };
        let (drawing, receipts) = self.painter.carry_out(&job, graph, task.stats, report)?;
        if self.inputs.len() == 1 {
            // The process is about to end, which frees a million nodes faster than dropping them.
            std::mem::forget(drawing);
        }
        for (order, receipt) in task.orders.iter().zip(&receipts) {
            task.page.iter().for_each(|page| page.enter(order, receipt));
        }
        let (thumbnails, outputs): (Vec<_>, Vec<_>) = task.orders.into_iter().partition(|order| order.is_thumbnail);
        Some(Product {
            outputs: outputs.into_iter().map(|order| order.target).collect(),
            thumbnail: thumbnails.into_iter().next().map(|order| order.target.path),
            left_out: Receipt::most_left_out(&receipts),
            facts: receipts.into_iter().next()?.facts,
            words,
        })
    }

    /// Closes the ledgers, and writes the report and the index; false if that failed.
    pub fn sum_up(self, mut fates: Vec<Fate>, merged: Option<Fate>) -> bool {
        let Self { args, console, .. } = self;
        let is_thumbnail =
            |path: &Path| args.out_dir.as_ref().is_some_and(|out| path.starts_with(index::thumbnails(out)));
        let orphans = self.books.close(is_thumbnail, console);
        for (folder, cause) in &self.inputs.problems {
            let mut report = console.report();
            report.count(std::slice::from_ref(cause));
            fates.push(Fate::new(folder.clone(), PathBuf::new(), &report, None));
        }
        let (mut outputs, mut report) = (Outputs::new(Path::new(""), false), console.report());
        if let Some(path) = &args.report {
            outputs.stage(path, &mut report, |out| fates::write(&fates, &orphans, console.policy, out));
        }
        let page = index_folder(args).map(|folder| (folder, folder.join(index::PAGE)));
        if let Some((folder, page)) = &page {
            let own_name = |input: &PathBuf| name(real_path(input).file_name().map_or(&**input, Path::new));
            let title = if let [only] = &args.inputs[..] { own_name(only) } else { "Graphs".to_owned() };
            let listed = merged.as_ref().map_or(&fates[..], std::slice::from_ref);
            outputs.stage(page, &mut report, |out| index::write(listed, &title, folder, console.policy, out));
        }
        outputs.commit(&mut report);
        console.publish(&report)
    }

    /// The input that the merged graph's outputs are named after, as if it stood where the first input does.
    fn merged_name(&self) -> PathBuf {
        match self.args.inputs.first() {
            Some(first) if is_standard_stream(first) => first.clone(),
            Some(first) if first.is_dir() => first.join("merged"),
            first => first.map_or_else(PathBuf::new, |first| first.with_file_name("merged")),
        }
    }

    fn draw_options(&self, icon_folders: Vec<PathBuf>) -> DrawOptions {
        let is_one_graph = self.inputs.len() == 1 || self.args.part.merge;
        DrawOptions {
            selection: self.args.part.selection(),
            effort: self.args.picture.effort,
            icon_folders,
            progress: if is_one_graph { self.console.phase_listener() } else { None },
            like: self.like.clone(),
            ..DrawOptions::default()
        }
    }
}
