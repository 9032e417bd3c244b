//! When the collector runs, and doing without it.

use keelback_interp::heap::{Mode, Pacing};

use crate::{Error, ErrorKind, Vm};

/// Where routine collections happen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CollectorMode {
    /// At the allocation that makes one due.
    #[default]
    Automatic,
    /// Only at [`Vm::frame_sync`] and `runtime.frame_sync()`. An allocation still collects rather than trap.
    FrameSync,
    /// Nowhere. The host frees memory with [`Vm::mark_heap`] and [`Vm::reset_heap`].
    Arena,
}

/// The collector's settings. It is paced by bytes, never by a clock.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Collector {
    /// Where routine collections happen.
    pub mode: CollectorMode,
    /// The bytes allocated before the first collection, and at least between any two. The default is 256 KiB.
    pub first_threshold: usize,
    /// A collection is due when the heap is this many times what survived the last. The default is 2.
    pub growth_factor: f32,
    /// The most bytes allocated between two collections, whatever the other settings say. 0, the default, is no cap.
    pub max_threshold: usize,
}

impl Collector {
    /// The default settings in this mode.
    pub fn new(mode: CollectorMode) -> Collector {
        Collector { mode, first_threshold: Pacing::default().first_threshold, growth_factor: 2.0, max_threshold: 0 }
    }

    pub(crate) fn for_runtime(self, stress: bool) -> Pacing {
        Pacing {
            mode: match self.mode {
                CollectorMode::Automatic => Mode::Automatic,
                CollectorMode::FrameSync => Mode::FrameSync,
                CollectorMode::Arena => Mode::Arena,
            },
            first_threshold: self.first_threshold,
            growth_percent: ((self.growth_factor - 1.0) * 100.0).round() as u16,
            max_threshold: if self.max_threshold == 0 { usize::MAX } else { self.max_threshold },
            stress,
        }
    }
}

impl Default for Collector {
    fn default() -> Collector {
        Collector::new(CollectorMode::Automatic)
    }
}

impl Vm {
    /// Collects if a routine collection is due, and says whether it did. Call it where a pause does no harm.
    pub fn frame_sync(&mut self) -> bool {
        self.host.store.tidy(&mut self.runtime);
        let has_collected = self.runtime.frame_sync() == Ok(true);
        self.host.store.tidy(&mut self.runtime);
        has_collected
    }

    /// Collects now, unless the VM is in arena mode.
    pub fn collect(&mut self) {
        self.host.store.tidy(&mut self.runtime);
        if !self.is_arena() {
            // Outside a run, nothing can stop it.
            let _ = self.runtime.collect();
            self.host.store.tidy(&mut self.runtime);
        }
    }

    /// In arena mode, sets the mark that [`Vm::reset_heap`] goes back to. It replaces any earlier mark.
    pub fn mark_heap(&mut self) -> Result<(), Error> {
        if !self.is_arena() {
            return Err(Error::usage("only a VM in arena mode has a mark"));
        }
        self.runtime.mark_heap().ok_or_else(|| Error::new(ErrorKind::Memory, "MemoryError", "no memory for a mark"))
    }

    /// Drops the objects made since the mark, except what waiting tasks, timers and handlers and the library hold.
    /// A script that uses a dropped object gets ReferenceError.
    ///
    /// ```
    /// use keelback::{Collector, CollectorMode, Program, Vm};
    ///
    /// let source = "import runtime\n@runtime.on('tick')\ndef tick(n): squares = [i * i for i in range(n)]";
    /// let program = Program::compile(source, "cycle.py")?;
    /// let mut vm = Vm::builder(&program).collector(Collector::new(CollectorMode::Arena)).build()?;
    /// vm.start()?;
    /// vm.mark_heap()?;
    /// for _ in 0..100 {
    ///     vm.emit("tick", 50)?;
    ///     vm.reset_heap()?;
    /// }
    /// # Ok::<(), keelback::Error>(())
    /// ```
    pub fn reset_heap(&mut self) -> Result<(), Error> {
        self.require_idle()?;
        self.host.store.tidy(&mut self.runtime);
        self.runtime.reset_heap().ok_or_else(|| Error::usage("the heap has no mark to go back to"))?;
        self.host.store.objects.sweep(&self.runtime);
        Ok(())
    }

    fn is_arena(&self) -> bool {
        self.runtime.heap.pacing.mode == Mode::Arena
    }
}
