//! What a `checked` build has native code assert: the facts that let the JIT drop, share or move an operation.
//!
//! A check changes no optimisation. It stays where it was put, and goes if its arguments do.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_interp::Kind;

use super::{Access, BlockId, Graph, Node, NodeId, Op, Range, Repr, Test};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    /// The int is within its node's range.
    InRange,
    /// The condition of a guard is this.
    Truth(bool),
    /// The value passes the test, or fails it.
    Is(Test, bool),
    /// The value is a handle of this kind, with its entry's generation.
    Live(Kind),
    /// The comparison with the second argument gives this.
    Compare(IntCC, bool),
    /// A load from the second argument would give the value.
    Load(Access),
    /// A call with the other arguments would give the value.
    Pure(usize),
}

impl Graph {
    /// A check that is in no block's list yet.
    pub fn new_check(&mut self, claim: Claim, args: Vec<NodeId>, block: BlockId) -> NodeId {
        let (op, repr, range) = (Op::Check(claim), Repr::Nothing, Range::I64);
        self.nodes.push(Node { op, args, after: None, exit: None, repr, block, range, often_wide: false });
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// What must hold wherever `node` stands in for running its operation again, unless that is so by itself.
    pub fn claim_of_reuse(&self, node: NodeId) -> Option<(Claim, Vec<NodeId>)> {
        let args = &self[node].args;
        let with_result = || [&[node], &args[..]].concat();
        match self[node].op {
            Op::Load(access) => Some((Claim::Load(access), with_result())),
            Op::Pure(address) => Some((Claim::Pure(address), with_result())),
            Op::Guard(truth) => Some((Claim::Truth(truth), args.clone())),
            _ => None,
        }
    }

    /// The node that this one only narrows.
    pub fn unnarrowed(&self, mut node: NodeId) -> NodeId {
        while self[node].op == Op::Narrowed {
            node = self[node].args[0];
        }
        node
    }
}
