//! `run --watch`: reloads the script each time that it or one of its modules is saved.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::Duration;

use keelback::{Error, ErrorKind, Interrupter, Program, Reload, Vm};

use crate::arguments::{Allow, Run};
use crate::load::load_noting;
use crate::{Failure, complain, make_vm, report};

const POLL: Duration = Duration::from_millis(50);
/// How many polls a script gets to finish its handler before it is interrupted for a reload.
const POLLS_BEFORE_STOPPING: u32 = 6;

pub fn watch(arguments: &Run) -> Result<(), Failure> {
    let path = arguments.file.clone().filter(|path| path != Path::new("-"));
    let path = path.ok_or_else(|| Failure::Usage("--watch needs a file, not standard input".to_owned()))?;
    std::fs::metadata(&path).map_err(|error| Failure::Usage(format!("can't read {}: {error}", path.display())))?;
    let mut vm = make_vm(&Program::compile("", "")?, arguments)?;
    let (sender, programs) = mpsc::sync_channel(0);
    let (allow, interrupter, name) = (arguments.allow.clone(), vm.interrupter(), path.display().to_string());
    thread::spawn(move || compile_on_save(&path, &allow, &sender, &interrupter));

    let state = if arguments.keep_globals { Reload::KeepGlobals } else { Reload::Fresh };
    let (mut next, mut has_started) = (programs.recv().ok(), false);
    while let Some(program) = next {
        if std::mem::replace(&mut has_started, true) {
            complain(&format!("keelback: reloading {name}"));
        }
        vm.interrupter().clear();
        tell(vm.reload(&program, state))?;
        next = tell(run_until_saved(&mut vm, &programs))?.flatten().or_else(|| programs.recv().ok());
    }
    Ok(())
}

/// Reports an error, and goes on unless the output is gone.
fn tell<T>(outcome: Result<T, Error>) -> Result<Option<T>, Failure> {
    match outcome {
        Ok(value) => return Ok(Some(value)),
        Err(error) if error.kind() == ErrorKind::Output => return Err(error.into()),
        Err(error) if error.kind() == ErrorKind::Interrupted => {}
        Err(error) => _ = report(error.into()),
    }
    Ok(None)
}

/// Fires the timers one at a time, so that a reload falls between two of them.
fn run_until_saved(vm: &mut Vm, programs: &Receiver<Program>) -> Result<Option<Program>, Error> {
    vm.advance(Duration::ZERO)?;
    while let Some(wait) = vm.next_timer() {
        if let Ok(program) = programs.try_recv() {
            return Ok(Some(program));
        }
        vm.advance(wait)?;
    }
    vm.drain().map(|()| None)
}

/// Compares contents, because a quick second save can leave the size and the time as they were.
fn compile_on_save(path: &Path, allow: &Allow, programs: &SyncSender<Program>, interrupter: &Interrupter) {
    loop {
        let mut files = Vec::new();
        match load_noting(path, false, allow, &mut files) {
            Ok(program) => hand_over(program, programs, interrupter),
            Err(failure) => _ = report(failure),
        }
        let read = || files.iter().map(|(path, _): &(PathBuf, _)| std::fs::read(path).ok()).collect::<Vec<_>>();
        let mut last = read();
        // An editor may empty or remove a file before it writes it, so a change must stand for one poll.
        loop {
            thread::sleep(POLL);
            let now = read();
            if now == last && !now.iter().eq(files.iter().map(|(_, contents)| contents)) {
                break;
            }
            last = now;
        }
    }
}

fn hand_over(program: Program, programs: &SyncSender<Program>, interrupter: &Interrupter) {
    let (taken, waiting) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            if waiting.recv_timeout(POLL * POLLS_BEFORE_STOPPING) == Err(mpsc::RecvTimeoutError::Timeout) {
                interrupter.interrupt();
            }
        });
        let _ = programs.send(program);
        drop(taken);
    });
}
