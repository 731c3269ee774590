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
        for field in given(fields, group) {
            if help {
                self.help(depth, field);
            }
            self.value(depth, &format!("{}: ", field.name), &group[field.name], &field.kind, help);
        }
    }

    /// As many fields to a line as fit.
    fn packed(&mut self, depth: usize, fields: &[Field], group: &Value) {
        let mut room = 0;
        for Field { name, kind, .. } in given(fields, group) {
            let text = format!(" {name}: {},", inline(&group[name], kind));
            if text.len() <= room && !has_rows(&group[name], kind) {
                self.0.insert_str(self.0.len() - 1, &text);
                room -= text.len();
            } else {
                let start = self.0.len();
                self.value(depth, &format!("{name}: "), &group[name], kind, false);
                let is_one_line = self.0[start..].lines().count() == 1;
                room = if is_one_line { WIDTH.saturating_sub(self.0.len() - start) } else { 0 };
            }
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
                match given(fields, value).count() < fields.len() {
                    true => self.packed(inner_depth, fields, value),
                    false => self.fields(inner_depth, fields, value, help),
                }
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
                    let item = without_defaults(item, inner);
                    self.value(inner_depth, &format!("{name:?}: "), &item, inner, false);
                }
                self.line(depth, "},");
            }
            _ => self.line(depth, &one_line),
        }
    }
}

fn given<'f>(fields: &'f [Field], group: &Value) -> impl Iterator<Item = &'f Field> {
    fields.iter().filter(|field| group.get(field.name).is_some())
}

/// A map's groups, such as a kit's kinds, are written with only the fields that they change.
fn without_defaults(value: &Value, kind: &Kind) -> Value {
    match (kind, value) {
        (Kind::Map(inner), Value::Object(entries)) => {
            entries.iter().map(|(name, item)| (name, without_defaults(item, inner))).collect()
        }
        (Kind::List(inner), Value::Array(items)) => {
            items.iter().map(|item| without_defaults(item, inner)).collect()
        }
        (Kind::Group(fields), _) => {
            let own = |Field { name, kind, .. }: &Field| match kind {
                // What it left out would be taken from the default of its field, not of its type.
                Kind::Group(_) => (*name, value[name].clone()),
                _ => (*name, without_defaults(&value[name], kind)),
            };
            given(fields, value).filter(|it| value[it.name] != it.default).map(own).collect()
        }
        _ => value.clone(),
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
            format!("({})", join(given(fields, value).map(field)))
        }
        (Kind::Map(inner), Value::Object(entries)) => {
            let entry = |(name, item)| {
                format!("{name:?}: {}", inline(&without_defaults(item, inner), inner))
            };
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
