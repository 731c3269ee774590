//! Running the command.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

pub const GENERATORS: [&str; 4] = ["pathfirst", "jumper", "hopper", "terrain"];

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub errors: String,
}

pub fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_leapgen"));
    command.args(line.split_whitespace());
    command
}

pub fn run_in(folder: &Path, line: &str) -> Ran {
    let output = command(line).current_dir(folder).output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Ran {
        status: output.status.code().unwrap(),
        out: text(&output.stdout),
        errors: text(&output.stderr),
    }
}

pub fn run(line: &str) -> Ran {
    run_in(Path::new("."), line)
}

impl Ran {
    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.errors);
        self.out
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }
}
