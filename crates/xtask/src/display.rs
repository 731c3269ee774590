//! Programs that run in the background, and a display for them that needs no screen.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::shell::command;

/// A process that is ended when this is dropped.
pub(crate) struct Running(pub(crate) Child);

impl Running {
    pub(crate) fn start(command: &mut Command) -> Result<Self, String> {
        command.spawn().map(Self).map_err(|error| format!("{command:?} could not start: {error}"))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Starts Xvfb on a free display, and gives that display's name.
pub(crate) fn virtual_display() -> Result<(Running, String), String> {
    let mut xvfb = command("Xvfb", "-displayfd 1 -screen 0 1280x720x24 -nolisten tcp -noreset");
    let mut server = Running::start(xvfb.stdout(Stdio::piped()))?;
    let number = server.0.stdout.take().and_then(|out| BufReader::new(out).lines().next()?.ok());
    Ok((server, format!(":{}", number.ok_or("Xvfb gave no display")?)))
}
