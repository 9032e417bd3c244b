//! The typed IR: SSA over basic blocks, close to the machine but with guards, boxes and allocations still visible.
//!
//! A graph is plain data, with addresses as numbers, so it can be compiled on another thread.

mod claim;
mod display;
mod exit;
mod range;

pub use claim::Claim;
pub use exit::{Exit, ExitId, FrameState, Origin, Reason, Snapshot, SnapshotId};
pub use range::Range;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use keelback_interp::{Kind, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(pub u32);

/// How a node's value is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repr {
    /// A [`Value`].
    Boxed,
    /// 64 bits: an int, or an address.
    Int,
    /// An int of 128 bits.
    Wide,
    Float,
    Bool,
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntOp {
    Add,
    Sub,
    Mul,
    /// The high half of the unsigned product.
    MulHigh,
    UnsignedDiv,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    UnsignedShr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOp {
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Abs,
    Sqrt,
    Floor,
    Ceil,
}

/// What a boxed value can be tested for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    SmallInt,
    Float,
    Bool,
    ShortStr,
    Handle(Kind),
}

/// Memory that a store may change. Two accesses with different aliases never touch the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alias {
    /// Nothing changes it while the object lives.
    Immutable,
    /// Only the runtime changes it.
    Runtime,
    /// A value on the VM's stack, counted from two below the first frame's registers.
    Stack(u32),
    /// A global or a class variable, by its address.
    Variable(usize),
    /// An instance's shape, and the pointer to its spilled fields.
    Shape,
    /// The field with this symbol, in any instance.
    Field(u32),
    /// Where a list's or bytearray's items are, and how many.
    ListHead,
    ListItems,
    /// A dict's or set's size and keys.
    TableKeys,
    TableValues,
    Cell,
    Iterator,
    Generator,
    /// The buffer in which a helper finds a list of arguments.
    Arguments,
}

/// Rust code that takes its arguments from the VM's stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NativeCallee {
    /// The address of a builtin's Rust half.
    Builtin(usize),
    /// The number of a host function.
    Host(u32),
}

/// What a call into the runtime may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    None,
    Lists,
    Tables,
    /// Which fields instances have, and where.
    Layout,
    Iterators,
    Anything,
}

impl Effect {
    pub fn changes(self, alias: Alias) -> bool {
        match self {
            Effect::None => false,
            Effect::Lists => matches!(alias, Alias::ListHead | Alias::ListItems) || Effect::Iterators.changes(alias),
            Effect::Tables => {
                matches!(alias, Alias::TableKeys | Alias::TableValues) || Effect::Iterators.changes(alias)
            }
            Effect::Layout => matches!(alias, Alias::Shape | Alias::Field(_)),
            Effect::Iterators => matches!(alias, Alias::Iterator | Alias::Generator),
            Effect::Anything => alias != Alias::Immutable,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub offset: i32,
    /// 1, 2, 4 or 8. Narrow loads extend with zeros.
    pub bytes: u8,
    pub alias: Alias,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// The bits, whatever the representation. The value of a `Wide` one is its range.
    Const(u64),
    /// Where the first frame's registers are on the VM's stack, in bytes.
    Base,
    /// A parameter of its block.
    Phi,
    /// Wraps. On bools, the logical operations.
    Int(IntOp),
    /// Exits on overflow.
    Checked(IntOp),
    Float(FloatOp),
    Compare(IntCC),
    FloatCompare(FloatCC),
    Is(Test),
    Select,
    /// Between `Int`, `Wide`, `Float` and `Bool`, for a value that fits.
    Convert,
    /// From any other representation. An `Int` that may not fit has an exit.
    Box,
    /// Boxes any int, in the heap if it must.
    BoxWide,
    /// To the node's representation, from a value that is known to have it.
    Unbox,
    /// From an inline or heap int to `Wide`; exits for anything else.
    UnboxWide,
    /// The same value, with what is known about it at this point.
    Narrowed,
    /// The address of a handle's entry. Each kind has its own node, so that its loads stay below its own guard.
    Entry(Kind),
    Load(Access),
    Store(Access),
    /// Exits unless the condition is this.
    Guard(bool),
    /// Marks where a branch has proved something. What depends on it stays below it.
    Anchor,
    /// A new object, whose arguments are as `layout` describes. Exits if the heap needs a collection.
    /// One that only exits use is never made, until an exit is taken.
    New {
        kind: Kind,
        aux: u32,
    },
    /// Takes this much from the fuel.
    Spend(i32),
    /// The budget test, for itself and for the inlined calls up to the next one.
    Poll,
    /// Makes sure of room for all inlined frames and for calls, and polls.
    Enter,
    /// A function, at this address, of its arguments and the immutable objects among them. It allocates nothing.
    Pure(usize),
    /// A function from `runtime::helpers`. It exits, having changed nothing, if it gives [`Value::EXITED`].
    /// `owed` is what has been executed but not yet taken from the fuel.
    Helper {
        address: usize,
        owed: i32,
        effect: Effect,
    },
    /// A builtin's Rust half, whose arguments are on the stack. It may collect.
    Native {
        callee: NativeCallee,
        first: u32,
        end: u32,
        effect: Effect,
        may_fall_back: bool,
    },
    /// Runs one instruction by its definition. It gives whether that jumped.
    Step {
        code: usize,
        ip: usize,
        base: u32,
        depth: u32,
    },
    /// Calls the native entry point that is its argument, for a frame that is on the stack.
    Call {
        base: u32,
        depth: u32,
    },
    /// In a `checked` build: aborts unless the claim holds of its first argument.
    Check(Claim),
}

impl Op {
    /// Whether equal arguments always give an equal result, with nothing else happening but perhaps an exit.
    pub fn is_repeatable(self) -> bool {
        use Op::*;
        match self {
            Load(access) => access.alias == Alias::Immutable,
            Const(_) | Base | Int(_) | Checked(_) | Float(_) | Compare(_) | FloatCompare(_) | Is(_) | Select
            | Convert => true,
            Box | Unbox | UnboxWide | Entry(_) | Guard(_) | Pure(_) => true,
            _ => false,
        }
    }

    /// Whether it must run even if nothing uses its result.
    pub fn is_required(self) -> bool {
        use Op::*;
        matches!(self, Store(_) | Guard(_) | Checked(_) | UnboxWide | Spend(_) | Poll | Enter)
            || matches!(self, Helper { .. } | Native { .. } | Step { .. } | Call { .. })
    }

    /// Whether it may change this memory.
    pub fn changes(self, alias: Alias) -> bool {
        match self {
            Op::Store(access) => access.alias == alias,
            Op::Helper { effect, .. } | Op::Native { effect, .. } => effect.changes(alias),
            Op::Step { .. } | Op::Call { .. } => Effect::Anything.changes(alias),
            _ => false,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    pub args: Vec<NodeId>,
    /// The guard or anchor that makes it safe.
    pub after: Option<NodeId>,
    pub exit: Option<ExitId>,
    pub repr: Repr,
    pub block: BlockId,
    /// For an int, the values that it can have.
    pub range: Range,
    /// For an int: it has been seen to need more than 48 bits.
    pub often_wide: bool,
}

impl Node {
    /// The value, if the node is a boxed constant.
    pub fn constant(&self) -> Option<Value> {
        match (self.op, self.repr) {
            // SAFETY: a boxed constant is made from a value's bits.
            (Op::Const(bits), Repr::Boxed) => Some(unsafe { Value::from_bits(bits) }),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Terminator {
    /// The block is still being built.
    Open,
    Jump(BlockId, Vec<NodeId>),
    /// To the first block if the condition holds. Neither has another predecessor.
    Branch(NodeId, BlockId, BlockId),
    Return(NodeId),
    Exit(ExitId),
}

#[derive(Clone, Debug)]
pub struct Block {
    pub phis: Vec<NodeId>,
    pub nodes: Vec<NodeId>,
    pub end: Terminator,
    pub dominator: BlockId,
    /// How many dominators it has.
    pub level: u32,
    pub cold: bool,
}

impl Block {
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        match self.end {
            Terminator::Jump(target, _) => [Some(target), None],
            Terminator::Branch(_, yes, no) => [Some(yes), Some(no)],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    }
}

#[derive(Clone, Debug)]
pub struct Loop {
    /// The one block that enters the loop.
    pub preheader: BlockId,
    pub header: BlockId,
    /// The state on entry, with all fuel spent: where hoisted guards exit to.
    pub entry: SnapshotId,
}

/// Block 0 is the entry, and every block comes after its dominator.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub blocks: Vec<Block>,
    /// Outer loops first.
    pub loops: Vec<Loop>,
    pub exits: Vec<Exit>,
    pub snapshots: Vec<Snapshot>,
    pub needs: Needs,
}

/// What must be there before the code starts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    /// Frames above the first.
    pub frames: u32,
    /// Values from the first frame's registers on.
    pub values: u32,
    /// The fuel that a poll must find, so that inlined calls needn't test the budget.
    pub fuel: u32,
}

impl std::ops::Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0 as usize]
    }
}

impl std::ops::IndexMut<NodeId> for Graph {
    fn index_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node.0 as usize]
    }
}

impl std::ops::Index<BlockId> for Graph {
    type Output = Block;

    fn index(&self, block: BlockId) -> &Block {
        &self.blocks[block.0 as usize]
    }
}

impl std::ops::IndexMut<BlockId> for Graph {
    fn index_mut(&mut self, block: BlockId) -> &mut Block {
        &mut self.blocks[block.0 as usize]
    }
}

impl Graph {
    pub fn block_ids(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        (0..self.blocks.len() as u32).map(BlockId)
    }

    pub fn dominates(&self, above: BlockId, mut below: BlockId) -> bool {
        while self[below].level > self[above].level {
            below = self[below].dominator;
        }
        above == below
    }
}
