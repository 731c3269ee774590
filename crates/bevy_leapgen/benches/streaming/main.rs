//! What streaming costs a frame. docs/performance.md gives the method and the results.
//!
//! Arguments choose sections: `generators`, `heavy`, `budgets`, `sliders`, `neighbours`, `hour`
//! and `length`. None runs all.

mod frames;
#[path = "../../tests/headless/game.rs"]
mod game;
mod long_runs;
mod measure;
mod neighbours;
#[path = "../../tests/headless/road.rs"]
mod road;

fn main() {
    measure::limit_threads();
    let asked: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let sections: [(&str, fn()); 7] = [
        ("generators", frames::generators),
        ("heavy", frames::heavy),
        ("budgets", frames::budgets),
        ("sliders", frames::sliders),
        ("neighbours", neighbours::colliders),
        ("hour", long_runs::hour),
        ("length", long_runs::length),
    ];
    for (name, section) in sections {
        if asked.is_empty() || asked.iter().any(|word| word == name) {
            section();
        }
    }
}
