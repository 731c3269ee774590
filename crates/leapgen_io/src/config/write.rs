//! From settings to RON that a designer can read.

use leapgen_core::Tunable;
use leapgen_core::settings::{Field, Kind, Value};

use super::VERSION;

/// The column at which comments wrap, and past which a value is spread over lines.
const WIDTH: usize = 100;
const INDENT: &str = "    ";

/// The settings as RON, with each field's help, unit and range. It loads back equal.
pub fn write_config<T: Tunable>(settings: &T) -> String {
    let mut page = Page::begin();
    page.fields(1, &settings.schema(), &settings.value(), true);
    page.end()
}

/// RON in the making.
pub(super) struct Page(String);

impl Page {
    pub(super) fn begin() -> Self {
        Self(format!("(\n{INDENT}version: {VERSION},\n"))
    }

    pub(super) fn end(self) -> String {
        self.0 + ")\n"
    }

    pub(super) fn line(&mut self, depth: usize, text: &str) {
        self.0.extend(std::iter::repeat_n(INDENT, depth).chain([text, "\n"]));
    }

    pub(super) fn fields(&mut self, depth: usize, fields: &[Field], group: &Value, help: bool) {
        for field in fields {
            if help {
                self.help(depth, field);
            }
            self.value(depth, &format!("{}: ", field.name), &group[field.name], &field.kind, help);
        }
    }

    fn help(&mut self, depth: usize, field: &Field) {
        if !self.0.ends_with("(\n") {
            self.0.push('\n');
        }
        self.comment(depth, "", &explain(field));
        if !matches!(field.kind, Kind::Group(_)) {
            self.legend(depth, "  ", &field.kind);
        }
    }

    /// Explains choices, and the fields of a list's items: once, rather than in every item.
    fn legend(&mut self, depth: usize, margin: &str, kind: &Kind) {
        match kind.innermost() {
            Kind::Choice(choices) => {
                for (name, help) in choices {
                    self.comment(depth, margin, &format!("{name}: {help}"));
                }
            }
            Kind::Group(fields) => {
                for field in fields {
                    self.comment(depth, margin, &format!("{}: {}", field.name, explain(field)));
                    self.legend(depth, &format!("{margin}  "), &field.kind);
                }
            }
            _ => {}
        }
    }

    fn comment(&mut self, depth: usize, margin: &str, text: &str) {
        let mut line = format!("//{margin}");
        for word in text.split_whitespace() {
            if depth * INDENT.len() + line.chars().count() + word.len() >= WIDTH {
                self.line(depth, &line);
                line = format!("//{margin}{}", if margin.is_empty() { "" } else { "  " });
            }
            line.extend([" ", word]);
        }
        self.line(depth, &line);
    }

    pub(super) fn value(
        &mut self,
        depth: usize,
        label: &str,
        value: &Value,
        kind: &Kind,
        help: bool,
    ) {
        let one_line = format!("{label}{},", inline(value, kind));
        let fits = depth * INDENT.len() + one_line.len() <= WIDTH && !has_rows(value, kind);
        let inner_depth = depth + 1;
        match (kind, value) {
            (Kind::Optional(inner), _) if !fits && !value.is_null() => {
                self.value(depth, label, value, inner, false)
            }
            (Kind::Group(fields), _) if help || !fits => {
                self.line(depth, &format!("{label}("));
                self.fields(inner_depth, fields, value, help);
                self.line(depth, "),");
            }
            (Kind::List(inner), Value::Array(items)) if !fits && !is_number(inner) => {
                self.line(depth, &format!("{label}["));
                items.iter().for_each(|item| self.value(inner_depth, "", item, inner, false));
                self.line(depth, "],");
            }
            (Kind::Map(inner), Value::Object(entries)) if !fits => {
                self.line(depth, &format!("{label}{{"));
                for (name, item) in entries {
                    self.value(inner_depth, &format!("{name:?}: "), item, inner, false);
                }
                self.line(depth, "},");
            }
            _ => self.line(depth, &one_line),
        }
    }
}

/// A field's help, with its range and unit.
fn explain(field: &Field) -> String {
    let range = field.range.as_ref().map(|range| {
        // An f32 has fewer digits than a whole number may need.
        let whole = *field.kind.innermost() == Kind::Integer;
        let [least, most] = [*range.start(), *range.end()]
            .map(|end| if whole { end.to_string() } else { (end as f32).to_string() });
        format!("{least} to {most} {}", field.unit).trim_end().to_owned()
    });
    let curve = "a number, or a curve of [(distance, value), ...]".to_owned();
    let notes: Vec<_> = range
        .into_iter()
        .chain((*field.kind.innermost() == Kind::Curve).then_some(curve))
        .collect();
    if notes.is_empty() {
        field.help.clone()
    } else {
        format!("{} ({})", field.help, notes.join("; "))
    }
}

fn is_number(kind: &Kind) -> bool {
    matches!(kind, Kind::Number | Kind::Integer)
}

/// Whether the value holds a matrix or a picture, whose rows each get a line.
fn has_rows(value: &Value, kind: &Kind) -> bool {
    match (kind, value) {
        (Kind::Optional(inner), _) => has_rows(value, inner),
        (Kind::Group(fields), _) => fields.iter().any(|it| has_rows(&value[it.name], &it.kind)),
        (Kind::Map(inner), Value::Object(entries)) => {
            entries.values().any(|it| has_rows(it, inner))
        }
        (Kind::List(inner), Value::Array(items)) => {
            let is_table = matches!(**inner, Kind::List(_) | Kind::Group(_)) || is_picture(items);
            (items.len() > 1 && is_table) || items.iter().any(|item| has_rows(item, inner))
        }
        _ => false,
    }
}

/// Rows of a picture are equally long, and unlike names have no small letters and digits only.
fn is_picture(items: &[Value]) -> bool {
    let width = |row: &Value| row.as_str().map(|row| row.chars().count());
    let is_name =
        |row: &str| row.chars().all(|letter| letter.is_lowercase() || letter.is_numeric());
    items.windows(2).all(|pair| width(&pair[0]) == width(&pair[1]))
        && items.iter().filter_map(Value::as_str).any(|row| !is_name(row))
}

fn inline(value: &Value, kind: &Kind) -> String {
    fn join(parts: impl Iterator<Item = String>) -> String {
        parts.collect::<Vec<_>>().join(", ")
    }
    match (kind, value) {
        (_, Value::Null) => "None".to_owned(),
        (Kind::Optional(inner), _) => match inline(value, inner) {
            none if none.eq_ignore_ascii_case("none") => format!("Some({none})"),
            plain => plain,
        },
        (Kind::Group(fields), _) => {
            let field = |it: &Field| format!("{}: {}", it.name, inline(&value[it.name], &it.kind));
            format!("({})", join(fields.iter().map(field)))
        }
        (Kind::Map(inner), Value::Object(entries)) => {
            let entry = |(name, item)| format!("{name:?}: {}", inline(item, inner));
            format!("{{{}}}", join(entries.iter().map(entry)))
        }
        (Kind::List(inner), Value::Array(items)) => {
            format!("[{}]", join(items.iter().map(|item| inline(item, inner))))
        }
        (Kind::Curve, Value::Array(points)) => {
            let number = |number| inline(number, &Kind::Number);
            format!(
                "[{}]",
                join(points.iter().map(|at| format!("({}, {})", number(&at[0]), number(&at[1]))))
            )
        }
        (Kind::Choice(_) | Kind::Number | Kind::Curve, Value::String(word)) => word.clone(),
        (_, Value::String(text)) => format!("{text:?}"),
        _ => value.to_string(),
    }
}
