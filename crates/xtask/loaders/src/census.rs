//! What a level has, in numbers.

use std::collections::{BTreeMap, HashSet};

use serde_json::Value;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Census {
    /// Tiles and objects by class. Lines and regions are left out.
    counts: BTreeMap<String, usize>,
    has_route: bool,
}

impl Census {
    pub fn add_tile(&mut self, class: &str) {
        self.add(if class == "Sky" { class } else { "Ground" });
    }

    pub fn add(&mut self, class: &str) {
        match class {
            "Route" => self.has_route = true,
            "Branch" | "Way" | "Zone" | "Piece" => {}
            _ => *self.counts.entry(class.into()).or_default() += 1,
        }
    }

    /// Counted in a level JSON, which shares no code with the exports.
    pub fn of_level(level: &Value) -> Self {
        let list = |key: &str| level[key].as_array().into_iter().flatten();
        let mut census = Self::default();
        census.add("Start");
        census.add("Route");
        list("platforms").for_each(|_| census.add("Platform"));
        list("things").for_each(|_| census.add("Thing"));
        for item in list("items") {
            census.add(item["kind"].as_str().unwrap_or("Boost"));
        }
        let is_ground = |&symbol: &char| match level["view"] == "Above" {
            true => symbol != '-',
            false => "X=?^~bHI<>/\\".contains(symbol),
        };
        let symbols = list("tiles").filter_map(Value::as_str).flat_map(str::chars);
        symbols.filter(is_ground).for_each(|_| census.add("Ground"));
        let cells = list("chunks").flat_map(|chunk| {
            let pair = |key: &str| [0, 1].map(|axis| chunk[key][axis].as_i64().expect(key));
            let ([x, y], [width, height]) = (pair("origin"), pair("size"));
            (x..x + width).flat_map(move |x| (y..y + height).map(move |y| (x, y)))
        });
        HashSet::<_>::from_iter(cells).iter().for_each(|_| census.add("Sky"));
        census
    }
}
