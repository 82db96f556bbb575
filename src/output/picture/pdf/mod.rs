//! PDF with embedded subsets of the fonts, on one page or several.

mod content;
mod embed;
mod text;

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::{ActionType, AnnotationType};
use pdf_writer::{Filter, Finish, Name, Pdf, Ref, Str, Stream, TextStr};

use super::hotspots::{Hotspot, Outline};
use super::pages::Page;
use super::{Scene, fonts, path};
use crate::output::info::percent_encoded;
use crate::output::paper::Paper;
use crate::support::diagnostic::Diagnostic;
use crate::support::geometry::{Point, Rect};
use content::Content;

/// The sides of a page that Acrobat opens, in points.
const SHORTEST_SIDE: f64 = 3.0;
const LONGEST_SIDE: f64 = 14_400.0;

pub(crate) fn write(mut scene: Scene, paper: Option<Paper>, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    let mut warnings = scene.link_warnings();
    let longest = scene.scaled_size().width.max(scene.scaled_size().height);
    if longest > LONGEST_SIDE && paper.is_none() {
        scene.scale *= LONGEST_SIDE / longest;
        let message =
            format!("the picture is {longest:.0} points long and is scaled down to PDF's limit of {LONGEST_SIDE}");
        warnings.push(Diagnostic::warning(message).with_hint("no detail is lost: zoom in"));
    }
    let pages = scene.pages(paper, &mut warnings);
    let mut content = Content::new(File { pdf: Pdf::new(), next: Ref::new(1) });
    let streams = pages.iter().map(|page| content.page(&scene, page)).collect::<io::Result<Vec<_>>>()?;
    warnings.extend(content.missing.map(fonts::missing_warning));
    warnings.extend(content.unembedded.map(|character| {
        let code = u32::from(character);
        Diagnostic::warning(format!("some characters, such as U+{code:04X}, are left out: PDF cannot hold their font"))
            .with_hint("write SVG or PNG")
    }));
    let (mut file, resources) = content.finish()?;

    let (tree, hotspots) = (file.reserve(), scene.hotspots());
    let kids: Vec<_> = pages.iter().map(|_| file.reserve()).collect();
    for ((page, &stream), &id) in pages.iter().zip(&streams).zip(&kids) {
        let links = file.links(&hotspots, page);
        let [width, height] = [page.size.width, page.size.height].map(|side| side.max(SHORTEST_SIDE) as f32);
        let mut entry = file.pdf.page(id);
        entry.parent(tree).media_box(pdf_writer::Rect::new(0.0, 0.0, width, height)).contents(stream);
        entry.pair(Name(b"Resources"), resources);
        if !links.is_empty() {
            entry.annotations(links);
        }
    }
    file.pdf.pages(tree).count(kids.len() as i32).kids(kids);
    let (catalog, facts) = (file.reserve(), file.reserve());
    file.pdf.catalog(catalog).pages(tree);
    file.pdf.document_info(facts).title(TextStr(&scene.drawing.graph.title)).creator(TextStr("gdlkit"));
    sink.write_all(&file.pdf.finish())?;
    Ok(warnings)
}

struct File {
    pdf: Pdf,
    next: Ref,
}

impl File {
    fn reserve(&mut self) -> Ref {
        self.next.bump()
    }

    /// `describe` adds to the stream's dictionary.
    fn stream(&mut self, bytes: &[u8], describe: impl FnOnce(&mut Stream)) -> Ref {
        let mut encoder = compressor();
        let packed = encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail");
        self.packed_stream(&packed, describe)
    }

    fn packed_stream(&mut self, packed: &[u8], describe: impl FnOnce(&mut Stream)) -> Ref {
        let id = self.reserve();
        describe(self.pdf.stream(id, packed).filter(Filter::FlateDecode));
        id
    }

    fn links(&mut self, hotspots: &[Hotspot], page: &Page) -> Vec<Ref> {
        let mut links = Vec::new();
        for hotspot in hotspots {
            let (Some(address), Some(window)) = (&hotspot.link, page.window()) else { continue };
            for area in rectangles(&hotspot.outline).into_iter().filter_map(|area| area.common(window)) {
                let (low, high) =
                    (page.place(Point::new(area.x, area.bottom())), page.place(Point::new(area.right(), area.y)));
                let id = self.reserve();
                let mut link = self.pdf.annotation(id);
                link.subtype(AnnotationType::Link).border(0.0, 0.0, 0.0, None);
                link.rect(pdf_writer::Rect::new(low.x as f32, low.y as f32, high.x as f32, high.y as f32));
                if !hotspot.tooltip.trim().is_empty() {
                    link.contents(TextStr(&hotspot.tooltip));
                }
                link.action().action_type(ActionType::Uri).uri(Str(percent_encoded(address).as_bytes()));
                link.finish();
                links.push(id);
            }
        }
        links
    }
}

fn compressor() -> ZlibEncoder<Vec<u8>> {
    ZlibEncoder::new(Vec::new(), Compression::default())
}

/// A link is an upright rectangle, so a slanted line gets a row of them.
fn rectangles(outline: &Outline) -> Vec<Rect> {
    const WIDEST_STEP: f64 = 20.0;
    const MOST_STEPS: f64 = 50.0;
    match outline {
        &Outline::Rect(bounds) | &Outline::Ellipse(bounds) => vec![bounds],
        Outline::Polygon(corners) => vec![path::extent(corners)],
        Outline::Band(line, reach) => {
            let steps = line.windows(2).flat_map(|ends| {
                let whole = Rect::between(ends[0], ends[1]);
                let count = (whole.width.min(whole.height) / WIDEST_STEP).ceil().clamp(1.0, MOST_STEPS);
                let at = move |step: u32| ends[0].towards(ends[1], f64::from(step) / count);
                (0..count as u32).map(move |step| Rect::between(at(step), at(step + 1)).grown(*reach))
            });
            steps.collect()
        }
    }
}
