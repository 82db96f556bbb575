//! How much memory the items of a graph hold besides their own fields, in bytes.

use super::{Cell, Content, Edge, Graph, Node, Paint, Ribbon, Tags, Text, TextForm, TextStyle};

/// What the allocator takes for the smallest block.
const BLOCK: usize = 16;

fn string(text: &String) -> usize {
    if text.capacity() == 0 { 0 } else { text.capacity() + BLOCK }
}

fn tags(tags: Option<&Tags>) -> usize {
    tags.map_or(0, |tags| {
        let words = [&tags.id, &tags.class, &tags.link, &tags.target, &tags.tooltip];
        size_of::<Tags>() + words.into_iter().flatten().map(string).sum::<usize>()
    })
}

fn paint(paint: Option<&Paint>) -> usize {
    if let Some(Paint::Stripes(bands) | Paint::Wedges(bands)) = paint { size_of_val(&**bands) } else { 0 }
}

impl Text {
    pub fn weight(&self) -> usize {
        let form = match &self.form {
            TextForm::Block | TextForm::Centered => 0,
            TextForm::Lines(lines) => lines.len() + BLOCK,
            TextForm::Table(table) => {
                table.cells.capacity() * size_of::<Cell>() + table.cells.iter().map(Cell::weight).sum::<usize>()
            }
        };
        string(&self.plain) + self.changes.capacity() * size_of::<(u32, TextStyle)>() + form
    }
}

impl Cell {
    fn weight(&self) -> usize {
        let content = match &self.content {
            Content::Text(text) => text.weight(),
            Content::Image { file, .. } => file.len() + BLOCK,
            Content::Grid { .. } => 0,
        };
        let port = self.port.as_ref().map_or(0, |port| port.len() + BLOCK);
        content + port + paint(self.fill.as_ref()) + tags(self.tags.as_deref())
    }
}

impl Node {
    /// All that are drawn.
    pub fn labels(&self) -> impl Iterator<Item = &Text> {
        [&self.label].into_iter().chain(&self.look.trim.outer_label)
    }

    pub fn weight(&self) -> usize {
        let texts = self.labels().chain(self.info.iter().flat_map(|info| &**info)).map(Text::weight).sum::<usize>();
        let info = self.info.as_deref().map_or(0, size_of_val);
        let icon = self.look.icon_file.as_ref().map_or(0, |file| file.len());
        let fill = paint(self.look.trim.paint.as_ref());
        string(&self.title) + texts + info + icon + fill + tags(self.tags.as_deref())
    }
}

impl Edge {
    pub fn labels(&self) -> impl Iterator<Item = &Text> {
        let at_ends = self.terminals.as_deref().into_iter().flatten().flat_map(|end| &end.label);
        self.label.as_deref().into_iter().chain(at_ends)
    }

    pub fn weight(&self) -> usize {
        let boxes = self.label.as_deref().map_or(0, size_of_val) + self.terminals.as_deref().map_or(0, size_of_val);
        let ribbon = match self.look.ribbon.as_deref() {
            Some(Ribbon::Parallel(colors)) => size_of_val(&**colors),
            Some(Ribbon::Sections(bands)) => size_of_val(&**bands),
            _ => 0,
        };
        let path = self.saved.as_ref().map_or(0, |saved| size_of_val(&*saved.points));
        self.labels().map(Text::weight).sum::<usize>() + boxes + ribbon + path + tags(self.tags.as_deref())
    }
}

impl Graph {
    /// With the items themselves.
    pub(crate) fn weight(&self) -> usize {
        let own = size_of_val(&*self.nodes) + size_of_val(&*self.edges) + size_of_val(&*self.subgraphs);
        let folded = self.subgraphs.iter().flat_map(|subgraph| &subgraph.folded_label).map(|label| label.weight());
        let texts = folded.chain(self.look.caption.iter().map(|caption| caption.text.weight()));
        let items = self.items().map(|(_, item)| item.weight()).chain(self.edges.iter().map(Edge::weight));
        own + items.chain(texts).sum::<usize>()
    }
}
