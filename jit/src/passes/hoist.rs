//! Moves what doesn't change out of loops, guards included.

use keelback_interp::checked::CHECKED;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{BlockId, Exit, ExitId, Graph, Loop, NodeId, Op, Origin, Reason, Terminator};

/// `may_hoist` says whether a guard from this place may run even when its loop would not have reached it.
pub fn hoist(graph: &mut Graph, may_hoist: impl Fn(Origin) -> bool) {
    let mut predecessors = vec![Vec::new(); graph.blocks.len()];
    for block in graph.block_ids() {
        graph[block].successors().for_each(|successor| predecessors[successor.0 as usize].push(block));
    }
    let mut merged = FxHashMap::default();
    for inner_first in graph.loops.clone().iter().rev() {
        let body = body_of(inner_first, &predecessors);
        hoist_from(graph, inner_first, &body, &may_hoist, &mut merged);
    }
    if !merged.is_empty() {
        redirect(graph, &merged);
    }
}

/// The blocks from which the loop's header can be reached without leaving the loop, in order.
fn body_of(of: &Loop, predecessors: &[Vec<BlockId>]) -> Vec<BlockId> {
    let mut work: Vec<_> =
        predecessors[of.header.0 as usize].iter().copied().filter(|&block| block != of.preheader).collect();
    if work.is_empty() {
        return Vec::new();
    }
    let mut body = FxHashSet::from_iter([of.header]);
    while let Some(block) = work.pop() {
        if body.insert(block) {
            work.extend(&predecessors[block.0 as usize]);
        }
    }
    let mut body: Vec<_> = body.into_iter().collect();
    body.sort_unstable();
    body
}

fn resolve(merged: &FxHashMap<NodeId, NodeId>, mut node: NodeId) -> NodeId {
    while let Some(&same) = merged.get(&node) {
        node = same;
    }
    node
}

fn hoist_from(
    graph: &mut Graph,
    from: &Loop,
    body: &[BlockId],
    may_hoist: &impl Fn(Origin) -> bool,
    merged: &mut FxHashMap<NodeId, NodeId>,
) {
    let ops = body.iter().flat_map(|&block| &graph[block].nodes).map(|&node| graph[node].op);
    let effects: FxHashSet<Op> = ops
        .filter(|op| {
            matches!(op, Op::Store(_) | Op::Helper { .. } | Op::Native { .. } | Op::Step { .. } | Op::Call { .. })
        })
        .collect();
    let mut hoisted = FxHashMap::default();
    for &block in body.iter().filter(|&&block| !graph[block].cold).collect::<Vec<_>>() {
        let mut staying = Vec::new();
        for id in std::mem::take(&mut graph[block].nodes) {
            let node = &graph[id];
            let args: Vec<_> = node.args.iter().map(|&arg| resolve(merged, arg)).collect();
            let after = node.after.map(|after| resolve(merged, after));
            let exit = node.exit.map(|exit| graph.exits[exit.0 as usize]);
            let is_movable = match node.op {
                Op::Load(access) => !effects.iter().any(|effect| effect.changes(access.alias)),
                Op::Guard(_) => !matches!(graph[args[0]].op, Op::Const(_)),
                op => op.is_repeatable() || op == Op::Narrowed,
            };
            let is_outside = |&input: &NodeId| body.binary_search(&graph[input].block).is_err();
            if !is_movable
                || !args.iter().chain(&after).all(is_outside)
                || exit.is_some_and(|exit| !may_hoist(exit.origin))
            {
                staying.push(id);
                continue;
            }
            let key = (node.op, node.repr, args, after.filter(|_| node.op == Op::Narrowed));
            if CHECKED && let Some((claim, args)) = graph.claim_of_reuse(id) {
                staying.push(graph.new_check(claim, args, block));
            }
            if let Some(&same) = hoisted.get(&key) {
                merged.insert(id, same);
                continue;
            }
            hoisted.insert(key, id);
            if let Some(exit) = exit {
                let reason =
                    if matches!(exit.reason, Reason::Epoch | Reason::Constant) { exit.reason } else { Reason::Hoisted };
                graph.exits.push(Exit { snapshot: from.entry, owed: 0, reason, origin: exit.origin });
                graph[id].exit = Some(ExitId(graph.exits.len() as u32 - 1));
            }
            graph[id].block = from.preheader;
            graph[from.preheader].nodes.push(id);
        }
        graph[block].nodes = staying;
    }
}

/// Points every use of a merged node at the one that stands for it.
fn redirect(graph: &mut Graph, merged: &FxHashMap<NodeId, NodeId>) {
    let mut point = |node: &mut NodeId| *node = resolve(merged, *node);
    graph.nodes.iter_mut().flat_map(|node| node.args.iter_mut().chain(&mut node.after)).for_each(&mut point);
    graph.snapshots.iter_mut().flat_map(|snapshot| &mut snapshot.values).for_each(|(_, node)| point(node));
    for block in &mut graph.blocks {
        match &mut block.end {
            Terminator::Jump(_, args) => args.iter_mut().for_each(&mut point),
            Terminator::Branch(node, ..) | Terminator::Return(node) => point(node),
            Terminator::Open | Terminator::Exit(_) => {}
        }
    }
}
