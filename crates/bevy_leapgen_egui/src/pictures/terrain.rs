//! The terrain's Markov chain: its tables as heat maps, and what they come to in the long run.

use bevy_egui::egui::{Align2, FontId, Id, Rect, Ui, vec2};
use bevy_leapgen::data::Error;
use bevy_leapgen::data::settings::Value;
use bevy_leapgen::motion::{AnyCharacter, AnyGenerator};
use bevy_leapgen::terrain::{Report, Terrain};

use super::plot;
use super::study::Study;
use crate::form::{HeatMap, Reshape};
use crate::session::Draft;
use crate::sheet::Sheet;
use crate::theme::{self, AMBER, BLUE, FAINT, GREEN, RED, TEXT};

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Transitions,
    Emissions,
    Start,
    Shares,
}

#[derive(Default)]
pub(crate) struct Chain {
    page: Page,
    study: Study<(AnyGenerator, AnyCharacter), Report>,
}

async fn report((generator, character): (AnyGenerator, AnyCharacter)) -> Result<Report, Error> {
    let terrain = generator.get::<Terrain>().ok_or_else(|| Error::invalid("", "not a terrain"))?;
    terrain.report(&*character.controller()?).await
}

fn names(list: &Value) -> Vec<String> {
    let items = list.as_array().into_iter().flatten();
    items.map(|item| item["name"].as_str().unwrap_or_default().into()).collect()
}

impl Chain {
    pub(crate) fn show(&mut self, ui: &mut Ui, draft: &mut Draft) {
        let page = self.page;
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.page, Page::Transitions, "Transitions A");
            ui.selectable_value(&mut self.page, Page::Emissions, "Emissions B");
            ui.selectable_value(&mut self.page, Page::Start, "Start Π");
            ui.selectable_value(&mut self.page, Page::Shares, "Long run");
        });
        let question = (draft.generator.good().clone(), draft.character.good().clone());
        let answer = self.study.ask(question, report);
        draft.generator.edit(|value| {
            let (pieces, decorations) = (names(&value["pieces"]), names(&value["decorations"]));
            let report = answer.and_then(|it| it.as_ref().ok()).filter(|it| it.names == pieces);
            let mut map = HeatMap::new(Id::new(("leapgen chain", page as u8)), Some(&(0.0..=1e6)));
            map.names = [&pieces, &pieces];
            let only = ["first".to_owned()];
            let rows = match page {
                Page::Transitions => {
                    let key = [
                        (BLUE, "column follows row"),
                        (GREEN, "long-run share"),
                        (RED, "forbidden"),
                    ];
                    plot::legend(ui, key);
                    if let Some(report) = report {
                        map.bars = &report.filtered_shares;
                        let forbidden = report.forbidden.iter();
                        map.crossed = forbidden.map(|it| ((it.from, it.to), &*it.reason)).collect();
                    }
                    value["transitions"].as_array_mut().map(Vec::as_mut_slice)
                }
                Page::Emissions => {
                    theme::hint(
                        ui,
                        "What each piece is decorated with, unless its biome says otherwise.",
                    );
                    map.names[1] = &decorations;
                    value["emissions"].as_array_mut().map(Vec::as_mut_slice)
                }
                Page::Start => {
                    theme::hint(ui, "The piece that a level starts with.");
                    map.names[0] = &only;
                    Some(std::slice::from_mut(&mut value["start"]))
                }
                Page::Shares => None,
            };
            rows.is_some_and(|rows| map.show(ui, rows))
        });
        let Some(report) = plot::answered(ui, answer, 0.0) else { return };
        if page == Page::Shares {
            shares(ui, report);
        }
        for warning in &report.warnings {
            ui.colored_label(AMBER, warning);
        }
        if matches!(page, Page::Transitions | Page::Shares) {
            forbidden(ui, report);
        }
    }
}

fn shares(ui: &mut Ui, report: &Report) {
    const LINE: f32 = 13.0;
    plot::legend(ui, [(BLUE, "share in the raw chain"), (GREEN, "through the filter")]);
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), LINE * report.names.len() as f32));
    let most = report.shares.iter().chain(&report.filtered_shares).copied().fold(1e-9, f64::max);
    let (painter, room) = (ui.painter(), rect.width() - 180.0);
    let write = |at, text: String, color| {
        painter.text(at, Align2::RIGHT_TOP, text, FontId::proportional(11.0), color);
    };
    for (row, name) in report.names.iter().enumerate() {
        let corner = rect.min + vec2(0.0, LINE * row as f32);
        if !ui.clip_rect().expand(LINE).contains(corner) {
            continue;
        }
        write(corner + vec2(84.0, 0.0), name.clone(), TEXT);
        let both = [(report.shares[row], BLUE, 0.0), (report.filtered_shares[row], GREEN, 1.0)];
        for (share, color, place) in both {
            write(
                corner + vec2(128.0 + 44.0 * place, 0.0),
                format!("{:.2}%", share * 100.0),
                color,
            );
            let size = vec2(room * (share / most) as f32, 4.0);
            let bar = Rect::from_min_size(corner + vec2(180.0, 2.0 + 5.0 * place), size);
            painter.rect_filled(bar, 0.0, color);
        }
    }
}

fn forbidden(ui: &mut Ui, report: &Report) {
    const MOST: usize = 200;
    let title = format!("The filter forbids {} transitions", report.forbidden.len());
    bevy_egui::egui::CollapsingHeader::new(title).id_salt("forbidden").show(ui, |ui| {
        for it in report.forbidden.iter().take(MOST) {
            let (from, to) = (&report.names[it.from], &report.names[it.to]);
            theme::hint(ui, format!("{from} › {to}: {}", it.reason));
        }
        if report.forbidden.len() > MOST {
            ui.colored_label(FAINT, "Point at a crossed cell for the reasons of the rest.");
        }
    });
}

/// When pieces, decorations or biomes come, go or move, does the same to their rows and columns.
pub(crate) fn keep_tables_in_step(sheet: &mut Sheet<AnyGenerator>, list: &str, reshape: Reshape) {
    if sheet.good().get::<Terrain>().is_some() {
        sheet.edit(|terrain| {
            reshape_tables(terrain, list, reshape);
            true
        });
    }
}

fn reshape_tables(terrain: &mut Value, list: &str, reshape: Reshape) {
    fn items(list: &mut Value) -> impl Iterator<Item = &mut Value> {
        list.as_array_mut().into_iter().flatten()
    }
    // An empty table stands for a default, and stays empty. A new row is like the last, and a
    // new column has no weight yet.
    let follow = |table: &mut Value| {
        if let Some(table) = table.as_array_mut().filter(|table| !table.is_empty()) {
            reshape.apply(table, |table| match &table[table.len() - 1] {
                row @ Value::Array(_) => row.clone(),
                _ => 0.0.into(),
            });
        }
    };
    let emissions = |table: &mut Value| match list {
        "pieces" => follow(table),
        "decorations" => items(table).for_each(follow),
        _ => {}
    };
    emissions(&mut terrain["emissions"]);
    for biome in items(&mut terrain["biomes"]) {
        emissions(&mut biome["emissions"]);
        if list == "biomes" {
            follow(&mut biome["next"]);
        }
    }
    if list == "pieces" {
        follow(&mut terrain["start"]);
        follow(&mut terrain["transitions"]);
        items(&mut terrain["transitions"]).for_each(follow);
    }
}
