//! Breakpoints, steps and the trace. While any is set, the VM runs an instruction at a time and asks here first.

mod frames;
#[cfg(feature = "compiler")]
mod inspect;
mod watcher;

use std::io::Write;

use keelback_bytecode::{Function, Image, Section};

pub use frames::StackFrame;
pub(crate) use watcher::Watcher;

use crate::containment::Foreign;
use crate::{Error, Vm};

/// Names a breakpoint. They are numbered from 1, and a number is never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Breakpoint(u32);

impl Breakpoint {
    /// Its number.
    pub fn number(self) -> u32 {
        self.0
    }
}

/// Where [`Vm::pause_at`] stops. Only the program's code counts, never the library's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Before the next instruction.
    Instruction,
    /// At the next line, in whichever function.
    Into,
    /// At the next line of the current function, or else in its caller.
    Over,
    /// In the current function's caller.
    Out,
}

enum Target {
    Line { file: String, line: u32 },
    Pc { function: String, pc: u32 },
}

/// Whether the function is from this file. Leading folders may be left out.
fn is_in_file(image: &Image<'_>, function: &Function<'_>, file: &str) -> bool {
    let own = image.module(function.module).and_then(|module| std::str::from_utf8(module.file).ok());
    own.is_some_and(|own| std::path::Path::new(own).ends_with(file))
}

impl Vm {
    /// Suspends suspendable runs, with [`Suspension::Breakpoint`](crate::Suspension), each time that they come to this
    /// line. `file` may lack its leading folders. It is an error if the line has no code.
    ///
    /// ```
    /// use keelback::{Program, Progress, Suspension, Vm};
    ///
    /// let program = Program::compile("def half(n):\n    return n // 2\nhalf(84)", "half.py")?;
    /// let mut vm = Vm::builder(&program).build()?;
    /// let breakpoint = vm.break_at_line("half.py", 2)?;
    /// assert_eq!(vm.begin()?, Progress::Suspended(Suspension::Breakpoint(breakpoint)));
    /// assert_eq!(vm.frames()[1].function, "half");
    /// assert_eq!(vm.inspect::<i64>(Some(1), "n + 1")?, 85);
    /// assert_eq!(vm.resume(())?, Progress::Completed);
    /// # Ok::<(), keelback::Error>(())
    /// ```
    pub fn break_at_line(&mut self, file: &str, line: u32) -> Result<Breakpoint, Error> {
        let image = self.loaded.0.image();
        let has_line = |function: Function<'_>| {
            is_in_file(&image, &function, file) && watcher::line_starts(function).any(|(_, own)| own == line)
        };
        if !functions(image).any(has_line) {
            return Err(Error::usage(&format!("there is no code at {file}:{line}")));
        }
        Ok(self.watcher().add(Target::Line { file: file.to_owned(), line }))
    }

    /// Like [`Vm::break_at_line`], for an instruction of each function with this qualified name, as
    /// [`Program::disassemble`](crate::Program::disassemble) shows them. It works in a stripped program too.
    pub fn break_at_pc(&mut self, function: &str, pc: u32) -> Result<Breakpoint, Error> {
        let image = self.loaded.0.image();
        let has_pc =
            |own: Function<'_>| image.string(own.name) == Some(function) && own.instrs().any(|(at, _)| at == pc);
        if !functions(image).any(has_pc) {
            return Err(Error::usage(&format!("there is no function '{function}' with an instruction at {pc}")));
        }
        Ok(self.watcher().add(Target::Pc { function: function.to_owned(), pc }))
    }

    /// Says whether it was still set. Without breakpoints, steps or a trace, the VM runs at full speed again.
    pub fn remove_breakpoint(&mut self, breakpoint: Breakpoint) -> bool {
        self.watcher().remove(breakpoint)
    }

    /// Makes the suspended run, or else the next suspendable one, stop after a step, with
    /// [`Suspension::Step`](crate::Suspension). A breakpoint on the way ends the step; a host await doesn't.
    pub fn pause_at(&mut self, step: Step) {
        let depth = frames::program_depths(&self.runtime).last().unwrap_or(usize::MAX);
        self.watcher().step = Some((step, depth));
    }

    /// Writes a line for each instruction of the program before it runs: the count so far, the place, and the
    /// instruction. None ends that, as does a failed write. A panic ends the run too.
    pub fn trace(&mut self, output: Option<Box<dyn Write + Send>>) {
        self.watcher().trace = output.map(Foreign::new);
    }

    fn watcher(&mut self) -> &mut Watcher {
        self.host.watcher.get_or_insert_default()
    }
}

fn functions(image: Image<'_>) -> impl Iterator<Item = Function<'_>> {
    (0..image.count(Section::Functions)).filter_map(move |index| image.function(index))
}
