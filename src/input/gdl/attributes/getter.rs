//! How a row reads its value back from the model.

use std::sync::Arc;

use super::Value;
use crate::model::keywords::{Keywords, YES_OR_NO};
use crate::model::settings::Settings;
use crate::model::{Edge, Font, Graph, Head, Node, Rgb, Subgraph, Text};
use crate::support::geometry::Point;

/// Gives `None` where the attribute has no value.
pub(super) type Get<T> = fn(&T) -> Option<Value>;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Getter {
    None,
    Layout(Get<Settings>),
    Graph(Get<Graph>),
    Indexed(fn(&Graph, u32) -> Option<Value>),
    Node(Get<Node>),
    Subgraph(Get<Subgraph>),
    Edge(Get<Edge>),
}

pub(super) fn is(field: impl Field) -> Option<Value> {
    field.value()
}

pub(super) fn word<T: PartialEq>(keywords: &Keywords<T>, value: T) -> Option<Value> {
    keywords.0.iter().position(|(_, known)| *known == value).map(Value::Keyword)
}

/// The types that the model's fields have.
pub(super) trait Field {
    fn value(self) -> Option<Value>;
}

impl<T: Field> Field for Option<T> {
    fn value(self) -> Option<Value> {
        self?.value()
    }
}

impl Field for f64 {
    fn value(self) -> Option<Value> {
        Some(Value::Number(self))
    }
}

impl Field for u32 {
    fn value(self) -> Option<Value> {
        Some(Value::Number(self.into()))
    }
}

impl Field for bool {
    fn value(self) -> Option<Value> {
        word(&YES_OR_NO, self)
    }
}

impl Field for Rgb {
    fn value(self) -> Option<Value> {
        Some(Value::Color(self))
    }
}

impl Field for Font {
    fn value(self) -> Option<Value> {
        Some(Value::Font(self))
    }
}

impl Field for Point {
    fn value(self) -> Option<Value> {
        Some(Value::Point(self))
    }
}

impl Field for &str {
    fn value(self) -> Option<Value> {
        Some(Value::Text(Text::new(self.to_owned())))
    }
}

impl Field for &Text {
    fn value(self) -> Option<Value> {
        Some(Value::Text(self.clone()))
    }
}

/// The nearest heads that GDL has names for.
impl Field for &Arc<[Head]> {
    fn value(self) -> Option<Value> {
        Some(Value::Heads(self.iter().map(|head| head.classic()).collect()))
    }
}
