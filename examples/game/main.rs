//! A game that calls a script every frame, and reloads it when its file is saved.
//!
//! A script that fails to compile, raises or runs away costs a frame and a message, and the game goes on.
//!
//! Run it with `cargo run --example game [SCRIPT [FRAMES]]`, and edit `examples/game/ball.py`.

use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{env, fs, thread};

use keelback::{Collector, CollectorMode, HostClass, HostError, HostObject, Limits, Program, Ref, Reload, Vm};

const FRAME: Duration = Duration::from_millis(50);
const WIDTH: usize = 40;

/// One row of characters, which the game and its script share.
#[derive(Clone)]
struct Screen(Arc<Mutex<[char; WIDTH]>>);

impl Screen {
    fn draw(&mut self, x: usize, glyph: char) -> Result<(), HostError> {
        let mut row = self.0.lock().unwrap();
        *row.get_mut(x).ok_or(HostError::new("IndexError", "that is off the screen"))? = glyph;
        Ok(())
    }

    fn take(&self) -> String {
        std::mem::replace(&mut *self.0.lock().unwrap(), ['.'; WIDTH]).iter().collect()
    }
}

struct Game {
    vm: Vm,
    screen: Screen,
    /// The script's side of `screen`.
    script_screen: Ref,
    path: PathBuf,
    source: String,
}

impl Game {
    fn new(path: &Path) -> Result<Game, Box<dyn Error>> {
        let source = fs::read_to_string(path)?;
        let mut limits = Limits::sandbox();
        (limits.budget, limits.budget_refills) = (100_000, 0);
        let mut vm = Vm::builder(&Program::compile(&source, &path.to_string_lossy())?)
            .limits(limits)
            .collector(Collector::new(CollectorMode::FrameSync))
            .background_compilation(true)
            .class(HostClass::new("Screen").method("draw", Screen::draw).method("width", |_: &mut Screen| WIDTH))
            .build()?;
        vm.start()?;
        let screen = Screen(Arc::new(Mutex::new(['.'; WIDTH])));
        let script_screen = vm.hold(HostObject(screen.clone()))?;
        Ok(Game { vm, screen, script_screen, path: path.to_owned(), source })
    }

    fn reload_if_saved(&mut self) -> Result<(), keelback::Error> {
        // An editor may remove or empty the file for a moment as it saves.
        let saved = fs::read_to_string(&self.path).ok().filter(|source| !source.is_empty() && *source != self.source);
        let Some(source) = saved else { return Ok(()) };
        self.source = source;
        self.vm.reload(&Program::compile(&self.source, &self.path.to_string_lossy())?, Reload::KeepGlobals)
    }

    /// Gives the picture, and the first thing that went wrong.
    fn frame(&mut self) -> (String, Option<keelback::Error>) {
        let reloaded = self.reload_if_saved();
        let updated = self.vm.call::<()>("update", (&self.script_screen, FRAME.as_secs_f64()));
        let timers = self.vm.advance(FRAME);
        self.vm.frame_sync();
        (self.screen.take(), reloaded.and(updated).and(timers).err())
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args().nth(1).unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/game/ball.py").to_owned());
    let frames = env::args().nth(2).map_or(Ok(1200), |frames| frames.parse())?;
    let (mut game, mut last_report) = (Game::new(path.as_ref())?, None);
    for _ in 0..frames {
        let (picture, error) = game.frame();
        let report = error.map(|error| error.to_string());
        if let Some(report) = report.as_ref().filter(|_| report != last_report) {
            eprintln!("\n{report}");
        }
        last_report = report;
        print!("\r{picture}");
        std::io::stdout().flush()?;
        thread::sleep(FRAME);
    }
    println!();
    Ok(())
}

#[test]
fn the_ball_flies_on_through_good_and_bad_edits() {
    let (source, path) = (include_str!("ball.py"), env::temp_dir().join(format!("ball-{}.py", std::process::id())));
    fs::write(&path, source).unwrap();
    let mut game = Game::new(&path).unwrap();
    for (old, new, drawn, problem) in [
        ("", "", Some((1, 'o')), None),
        ("\"o\"", "\"@\"", Some((3, '@')), None),
        ("def update", "def update(", Some((4, '@')), Some("SyntaxError")),
        ("ball.move(seconds, screen.width())", "while True: pass", None, Some("BudgetError")),
        ("int(ball.x)", "99", None, Some("IndexError")),
        ("30 * seconds", "200 * seconds", Some((16, 'o')), None),
    ] {
        fs::write(&path, source.replace(old, new)).unwrap();
        let (picture, error) = game.frame();
        assert_eq!(picture.char_indices().find(|&(_, glyph)| glyph != '.'), drawn, "{new}");
        assert_eq!(error.as_ref().map(keelback::Error::class), problem);
    }
    fs::remove_file(path).unwrap();
}
