//! A graph as text.

use std::fmt::{self, Display, Formatter};

use super::{Claim, Graph, NodeId, Op, Repr, Terminator};

impl Graph {
    fn list(&self, nodes: &[NodeId]) -> String {
        let name = |&node: &NodeId| match (self[node].op, self[node].repr) {
            (Op::Const(bits), Repr::Float) => format!("{:?}", f64::from_bits(bits)),
            (Op::Const(bits), Repr::Boxed) => format!("{bits:#x}"),
            (Op::Const(bits), _) => format!("{}", bits as i64),
            _ => format!("v{}", node.0),
        };
        nodes.iter().map(name).collect::<Vec<_>>().join(", ")
    }
}

impl Display for Graph {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for id in self.block_ids() {
            let block = &self[id];
            writeln!(f, "b{}({}):", id.0, self.list(&block.phis))?;
            for &id in &block.nodes {
                let node = &self[id];
                write!(f, "    v{}: {:?} = {:?} {}", id.0, node.repr, node.op, self.list(&node.args))?;
                if node.op == Op::Check(Claim::InRange) {
                    write!(f, " {}..={}", self[node.args[0]].range.low, self[node.args[0]].range.high)?;
                }
                if let Some(exit) = node.exit.map(|exit| self.exits[exit.0 as usize]) {
                    write!(f, " or {:?} at {}", exit.reason, exit.origin.pc)?;
                }
                writeln!(f)?;
            }
            match &block.end {
                Terminator::Open => Ok(()),
                Terminator::Jump(target, args) => writeln!(f, "    jump b{}({})", target.0, self.list(args)),
                Terminator::Branch(condition, yes, no) => {
                    writeln!(f, "    if v{} b{} else b{}", condition.0, yes.0, no.0)
                }
                Terminator::Return(value) => writeln!(f, "    return {}", self.list(&[*value])),
                Terminator::Exit(exit) => writeln!(f, "    exit {:?}", self.exits[exit.0 as usize].reason),
            }?;
        }
        Ok(())
    }
}
