//! Ways back to the interpreter.

use keelback_interp::exec::then::Then;

use super::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExitId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SnapshotId(pub u32);

/// An instruction: the address of its function's code, and its pc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub code: usize,
    pub pc: u32,
    /// The prelude serves every caller, so there this tells which use of it a guess was about.
    pub user: usize,
}

/// One frame as the interpreter will find it.
#[derive(Clone, Copy, Debug)]
pub struct FrameState {
    pub code: usize,
    /// Where its registers start, from those of the first frame.
    pub base: u32,
    pub pc: u32,
    pub then: Then,
}

/// A state to go on from. It may lie several instructions back, if none of them had an effect.
#[derive(Clone, Debug)]
pub struct Snapshot {
    /// Outermost first.
    pub frames: Vec<FrameState>,
    /// The values that the stack doesn't have yet, by [`Alias::Stack`](super::Alias::Stack) number.
    pub values: Vec<(u32, NodeId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    // Guesses that failed. Enough of them cause a more general compilation.
    /// An operand was not as feedback said.
    Operand,
    /// A global or a callee changed.
    Constant,
    /// An int was too large to box inline.
    Boxing,
    /// A loop's variable changed its type.
    LoopVariable,
    /// A guard that was moved out of its loop.
    Hoisted,
    /// A class changed.
    Epoch,
    /// The code had never run.
    Unreached,

    // Part of normal running.
    /// The interpreter is to do what comes next: leave the loop, raise, or yield.
    Leave,
    /// The heap needs attention.
    Allocation,
    /// A helper gave up; it says whether that was a failed guess.
    Helper,
    Budget,
    /// A function can't start.
    Entry,
    /// A builtin's Rust half gave no value. Its arguments are at `first`, from the first frame's registers.
    Stopped {
        code: usize,
        first: u32,
    },
    /// The method that an operator called gave NotImplemented.
    Declined,
    /// What the instruction in progress called did not return here. A `Step` has written its own frame.
    Unwinding {
        own_frame_written: bool,
    },
}

impl Reason {
    /// Without the details that some have.
    pub fn name(self) -> String {
        format!("{self:?}").chars().take_while(char::is_ascii_alphabetic).collect()
    }

    pub fn is_failed_guess(self) -> bool {
        use Reason::*;
        matches!(self, Operand | Constant | Boxing | LoopVariable | Hoisted | Epoch | Unreached)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Exit {
    pub snapshot: SnapshotId,
    /// What to take from the fuel to make it that of the snapshot.
    pub owed: i32,
    pub reason: Reason,
    pub origin: Origin,
}
