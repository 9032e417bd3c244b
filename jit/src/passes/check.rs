//! For a `checked` build: asserts each inferred range, and that each handle that is followed is live.

use crate::ir::{Claim, Graph, NodeId, Op, Range, Repr};

/// Runs before anything is hoisted: a node that is moved may run where what is known of it doesn't hold.
pub fn add_checks(graph: &mut Graph) {
    for block in graph.block_ids() {
        let mut nodes = Vec::new();
        let check = |graph: &mut Graph, claim, about| graph.new_check(claim, vec![about], block);
        for phi in graph[block].phis.clone() {
            nodes.extend(has_inferred_range(graph, phi).then(|| check(graph, Claim::InRange, phi)));
        }
        for node in std::mem::take(&mut graph[block].nodes) {
            if let Op::Entry(kind) = graph[node].op {
                nodes.push(check(graph, Claim::Live(kind), graph[node].args[0]));
            }
            nodes.push(node);
            nodes.extend(has_inferred_range(graph, node).then(|| check(graph, Claim::InRange, node)));
        }
        graph[block].nodes = nodes;
    }
}

fn has_inferred_range(graph: &Graph, node: NodeId) -> bool {
    let node = &graph[node];
    let by_construction = match (node.op, node.repr) {
        (Op::Unbox, Repr::Int) => Range::SMALL,
        (Op::Load(access), Repr::Int) if access.bytes < 8 => Range::unsigned(8 * u32::from(access.bytes)),
        (_, Repr::Int) => Range::I64,
        (_, Repr::Wide) => Range::ALL,
        _ => return false,
    };
    !by_construction.within(node.range)
}
