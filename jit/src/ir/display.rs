//! A graph as text.
//!
//! The alternate form, `{:#}`, is the same in every run and build: nodes are numbered in order, checks are left out,
//! and addresses, shapes and the like are `@1`, `@2` and so on.

use std::fmt::{self, Display, Formatter};

use keelback_interp::Kind;
use rustc_hash::FxHashMap;

use super::{Access, Alias, Claim, Graph, Node, NodeId, Op, Repr, Terminator};
use crate::runtime::name_of;

/// No int that is only a number, and is passed where an address may be, gets this large.
const LOWEST_ADDRESS: u64 = 1 << 32;

struct Printer<'a> {
    graph: &'a Graph,
    is_stable: bool,
    nodes: FxHashMap<NodeId, usize>,
    /// By what they stand for and their bits.
    labels: FxHashMap<(&'static str, u64), usize>,
}

impl Printer<'_> {
    fn label(&mut self, what: &'static str, bits: u64) -> String {
        let next = self.labels.len() + 1;
        if self.is_stable {
            format!("@{}", self.labels.entry((what, bits)).or_insert(next))
        } else {
            format!("{bits:#x}")
        }
    }

    fn value(&mut self, id: NodeId) -> String {
        let node = &self.graph[id];
        match (node.op, node.repr, node.constant()) {
            (.., Some(value)) => match (value.kind(), value.as_small(), value.as_float(), value.as_bool()) {
                (_, Some(int), ..) => format!("Box({int})"),
                (_, _, Some(float), _) => format!("Box({float:?})"),
                (.., Some(truth)) => format!("Box({truth})"),
                (Kind::None, ..) => "None".to_owned(),
                (kind, ..) => format!("{kind:?}({})", self.label("value", value.bits())),
            },
            (Op::Const(bits), Repr::Float, _) => format!("{:?}", f64::from_bits(bits)),
            (Op::Const(_), ..) => node.range.low.to_string(),
            _ if self.is_stable => format!("v{}", self.nodes[&id]),
            _ => format!("v{}", id.0),
        }
    }

    fn list(&mut self, nodes: &[NodeId]) -> String {
        nodes.iter().map(|&node| self.value(node)).collect::<Vec<_>>().join(", ")
    }

    /// What a constant at this position among the node's arguments stands for, unless it is a plain number.
    fn meaning(&self, node: &Node, position: usize, bits: u64) -> Option<&'static str> {
        let other = node.args.get(position ^ 1).map(|&other| self.graph[other].op);
        let is_large = (LOWEST_ADDRESS..1 << 63).contains(&bits) && self.graph[node.args[position]].repr == Repr::Int;
        match (node.op, position, other) {
            (Op::Load(_) | Op::Store(_) | Op::Call { .. }, 0, _) => Some("address"),
            (Op::New { kind: Kind::Function | Kind::Generator, .. }, 0, _) => Some("address"),
            (Op::Store(Access { alias: Alias::Shape, .. }), ..) => Some("shape"),
            (Op::Compare(_), _, Some(Op::Load(Access { alias: Alias::Shape, .. }))) => Some("shape"),
            (Op::Compare(_), _, Some(Op::Load(Access { alias: Alias::Runtime, .. }))) => Some("epoch"),
            (Op::Compare(_), _, Some(Op::Load(_))) | (Op::Pure(_) | Op::Helper { .. }, ..) if is_large => {
                Some("address")
            }
            _ => None,
        }
    }

    fn arguments(&mut self, node: &Node) -> String {
        let argument = |(position, &arg): (usize, &NodeId)| match self.graph[arg].op {
            Op::Const(bits) if let Some(what) = self.meaning(node, position, bits) => self.label(what, bits),
            _ => self.value(arg),
        };
        node.args.iter().enumerate().map(argument).collect::<Vec<_>>().join(", ")
    }

    fn access(&mut self, node: &Node, Access { offset, bytes, alias }: Access) -> String {
        let alias = match alias {
            Alias::Variable(_) => return "Variable".to_owned(),
            // Where a field of the VM is matters to no pass.
            _ if matches!(self.graph[node.args[0]].op, Op::Const(_)) => return format!("{alias:?}"),
            Alias::Stack(_) => return format!("r{}", offset / 8),
            Alias::Field(name) => format!("Field {}", self.label("name", name.into())),
            other => format!("{other:?}"),
        };
        format!("{alias}, {bytes} at {offset}")
    }

    fn operation(&mut self, node: &Node) -> String {
        match node.op {
            Op::Load(access) => format!("Load({})", self.access(node, access)),
            Op::Store(access) => format!("Store({})", self.access(node, access)),
            Op::New { kind, .. } => format!("New({kind:?})"),
            Op::Pure(address) => format!("Pure({})", name_of(address)),
            Op::Helper { address, effect, .. } => format!("Helper({}, changes {effect:?})", name_of(address)),
            Op::Native { effect, .. } => format!("Native(changes {effect:?})"),
            Op::Step { .. } => "Step".to_owned(),
            Op::Call { .. } => "Call".to_owned(),
            Op::Check(Claim::InRange) => format!("Check({:?})", self.graph[node.args[0]].range),
            other => format!("{other:?}"),
        }
    }

    fn node(&mut self, id: NodeId) -> String {
        let node = &self.graph[id];
        let result = if node.repr == Repr::Nothing && self.is_stable {
            String::new()
        } else {
            format!("{}: {:?} = ", self.value(id), node.repr)
        };
        let exit = node.exit.map(|exit| format!(" or {}", self.graph.exits[exit.0 as usize].reason.name()));
        let operation = format!("{} {}", self.operation(node), self.arguments(node));
        format!("{result}{}{}", operation.trim_end(), exit.unwrap_or_default())
    }

    fn end(&mut self, end: &Terminator) -> String {
        match end {
            Terminator::Open => "open".to_owned(),
            Terminator::Jump(target, args) => format!("jump b{}({})", target.0, self.list(args)),
            Terminator::Branch(condition, yes, no) => {
                format!("if {} b{} else b{}", self.value(*condition), yes.0, no.0)
            }
            Terminator::Return(value) => format!("return {}", self.value(*value)),
            Terminator::Exit(exit) => format!("exit {}", self.graph.exits[exit.0 as usize].reason.name()),
        }
    }
}

impl Display for Graph {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let all = self.blocks.iter().flat_map(|block| block.phis.iter().chain(&block.nodes));
        let nodes = all.copied().filter(|&node| self[node].repr != Repr::Nothing).zip(0..).collect();
        let mut printer = Printer { graph: self, is_stable: f.alternate(), nodes, labels: FxHashMap::default() };
        for (number, block) in self.blocks.iter().enumerate() {
            let phis: Vec<_> =
                block.phis.iter().map(|&phi| format!("{}: {:?}", printer.value(phi), self[phi].repr)).collect();
            let is_header = self.loops.iter().any(|found| found.header.0 as usize == number);
            writeln!(f, "{}b{number}({}):", if is_header { "loop " } else { "" }, phis.join(", "))?;
            for &node in &block.nodes {
                if !(printer.is_stable && matches!(self[node].op, Op::Check(_))) {
                    writeln!(f, "    {}", printer.node(node))?;
                }
            }
            writeln!(f, "    {}", printer.end(&block.end))?;
        }
        Ok(())
    }
}
