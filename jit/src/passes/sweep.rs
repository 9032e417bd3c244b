//! Removes what nothing needs. A box or a new object that only exits need is removed too, and each of those exits
//! gets a recipe for making it.

use keelback_interp::Kind;
use keelback_interp::checked::CHECKED;
use rustc_hash::FxHashMap;

use crate::ir::{ExitId, FrameState, Graph, NodeId, Op, Repr, SnapshotId, Terminator};

/// Where an exit gets one value from.
#[derive(Clone, Debug)]
pub enum Source {
    Constant(u64, Repr),
    WideConstant(i128),
    /// The exit's code stored it at this position of the buffer; a `Wide` one takes two.
    Stored(u32, Repr),
    /// An object made of these earlier sources.
    Object {
        kind: Kind,
        aux: u32,
        parts: Vec<u32>,
    },
}

/// How to rebuild the interpreter's state from a snapshot.
#[derive(Clone, Debug, Default)]
pub struct Recipe {
    pub frames: Vec<FrameState>,
    pub sources: Vec<Source>,
    /// Which source goes to which place on the stack.
    pub places: Vec<(u32, u32)>,
    /// What the exit's code stores, in order.
    pub stored: Vec<NodeId>,
}

struct Marks<'a> {
    graph: &'a Graph,
    needed: Vec<bool>,
    /// Objects that some exit must be able to make.
    describable: Vec<bool>,
    snapshots: Vec<bool>,
    work: Vec<NodeId>,
}

/// The node that an exit can rebuild this one from.
fn essence(graph: &Graph, mut node: NodeId) -> NodeId {
    while matches!(graph[node].op, Op::Box | Op::BoxWide | Op::Narrowed) {
        node = graph[node].args[0];
    }
    node
}

impl Marks<'_> {
    fn need(&mut self, node: NodeId) {
        if !std::mem::replace(&mut self.needed[node.0 as usize], true) {
            self.work.push(node);
        }
    }

    fn describe(&mut self, node: NodeId) {
        let mut open = vec![node];
        while let Some(node) = open.pop().map(|node| essence(self.graph, node)) {
            if !matches!(self.graph[node].op, Op::New { .. }) {
                self.need(node);
            } else if !std::mem::replace(&mut self.describable[node.0 as usize], true) {
                open.extend(&self.graph[node].args);
            }
        }
    }

    fn exit(&mut self, exit: ExitId) {
        let snapshot = self.graph.exits[exit.0 as usize].snapshot.0 as usize;
        if !std::mem::replace(&mut self.snapshots[snapshot], true) {
            self.graph.snapshots[snapshot].values.iter().for_each(|&(_, node)| self.describe(node));
        }
    }
}

/// Gives a recipe for each snapshot that is still used.
pub fn sweep(graph: &mut Graph) -> FxHashMap<SnapshotId, Recipe> {
    let (mut needed, snapshots) = mark(graph);
    if CHECKED {
        keep_checks(graph, &mut needed);
    }
    let is_needed = |node: &NodeId| needed[node.0 as usize];
    let kept_phis: Vec<Vec<bool>> =
        graph.blocks.iter().map(|block| block.phis.iter().map(is_needed).collect()).collect();
    for block in &mut graph.blocks {
        block.nodes.retain(is_needed);
        block.phis.retain(is_needed);
        if let Terminator::Jump(target, args) = &mut block.end {
            let mut kept = kept_phis[target.0 as usize].iter();
            args.retain(|_| kept.next() == Some(&true));
        }
    }
    let used = (0..).zip(snapshots).filter(|&(_, used)| used).map(|(number, _)| SnapshotId(number));
    used.map(|snapshot| (snapshot, recipe(graph, snapshot, &needed))).collect()
}

/// Keeps the checks whose arguments are computed anyway.
fn keep_checks(graph: &Graph, needed: &mut [bool]) {
    for (number, node) in graph.nodes.iter().enumerate().filter(|(_, node)| matches!(node.op, Op::Check(_))) {
        let mut args = node.args.iter().map(|&arg| graph.unnarrowed(arg));
        needed[number] = args.all(|arg| needed[arg.0 as usize] || matches!(graph[arg].op, Op::Const(_)));
    }
}

fn mark(graph: &Graph) -> (Vec<bool>, Vec<bool>) {
    let none = vec![false; graph.nodes.len()];
    let mut marks = Marks {
        graph,
        needed: none.clone(),
        describable: none,
        snapshots: vec![false; graph.snapshots.len()],
        work: Vec::new(),
    };
    let mut jumps_to = vec![Vec::new(); graph.blocks.len()];
    for block in &graph.blocks {
        block.nodes.iter().filter(|&&node| graph[node].op.is_required()).for_each(|&node| marks.need(node));
        match &block.end {
            Terminator::Jump(target, args) => jumps_to[target.0 as usize].push(args),
            Terminator::Branch(node, ..) | Terminator::Return(node) => marks.need(*node),
            Terminator::Exit(exit) => marks.exit(*exit),
            Terminator::Open => {}
        }
    }
    while let Some(id) = marks.work.pop() {
        let node = &graph[id];
        node.args.iter().for_each(|&arg| marks.need(arg));
        node.exit.into_iter().for_each(|exit| marks.exit(exit));
        if let Some(position) = graph[node.block].phis.iter().position(|&phi| phi == id).filter(|_| node.op == Op::Phi)
        {
            jumps_to[node.block.0 as usize].iter().for_each(|args| marks.need(args[position]));
        }
    }
    (marks.needed, marks.snapshots)
}

fn recipe(graph: &Graph, snapshot: SnapshotId, needed: &[bool]) -> Recipe {
    let snapshot = &graph.snapshots[snapshot.0 as usize];
    // Parts are older than their objects, so in order of age each source has what it needs before it.
    let (mut nodes, mut open) =
        (std::collections::BTreeSet::new(), snapshot.values.iter().map(|&(_, node)| node).collect::<Vec<_>>());
    let is_sunk = |node: NodeId| matches!(graph[node].op, Op::New { .. }) && !needed[node.0 as usize];
    while let Some(node) = open.pop().map(|node| essence(graph, node)) {
        if nodes.insert((is_sunk(node), node)) && is_sunk(node) {
            open.extend(&graph[node].args);
        }
    }
    let numbers: FxHashMap<NodeId, u32> = nodes.iter().map(|&(_, node)| node).zip(0..).collect();
    let number = |&node: &NodeId| numbers[&essence(graph, node)];
    let mut recipe = Recipe { frames: snapshot.frames.clone(), ..Recipe::default() };
    let mut position = 0;
    for &(sunk, id) in &nodes {
        let node = &graph[id];
        recipe.sources.push(match node.op {
            Op::Const(_) if node.repr == Repr::Wide => Source::WideConstant(node.range.low),
            Op::Const(bits) => Source::Constant(bits, node.repr),
            Op::New { kind, aux } if sunk => {
                Source::Object { kind, aux, parts: node.args.iter().map(number).collect() }
            }
            _ => {
                recipe.stored.push(id);
                let words = if node.repr == Repr::Wide { 2 } else { 1 };
                position += words;
                Source::Stored(position - words, node.repr)
            }
        });
    }
    recipe.places = snapshot.values.iter().map(|(place, node)| (*place, number(node))).collect();
    recipe
}
