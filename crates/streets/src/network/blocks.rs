//! Blocks, as a crew knows them: a street from one cross street to the next. A block may have
//! several segments, because driveways and footpaths also cut a street into segments.

use super::{Edge, SegmentId, Streets};

impl Streets {
    /// Returns the edge that continues the block after `edge`, or `None` if the block ends there.
    pub fn next_in_block(&self, edge: Edge) -> Option<Edge> {
        let is_street = |arm: &Edge| {
            self.is_one_street(edge.segment, arm.segment)
                || self.class(arm.segment).is_street()
                || !self.name(arm.segment).is_empty()
        };
        let arms = self.junctions[self.head(edge)].leaving.iter().copied();
        let mut streets = arms.filter(|&arm| arm != edge.reversed()).filter(is_street);
        let onward = streets.next().filter(|arm| self.is_one_street(edge.segment, arm.segment));
        onward.filter(|_| streets.next().is_none())
    }

    /// Returns the edges of the block that holds `segment`, in order from one end to the other.
    pub fn block_of(&self, segment: SegmentId) -> Vec<Edge> {
        let onward = |first: Edge| {
            let next = move |&edge: &Edge| self.next_in_block(edge).filter(|&next| next != first);
            std::iter::successors(Some(first), next).take(self.segments.len())
        };
        let [_, backward] = Edge::both(segment);
        onward(onward(backward).last().unwrap_or(backward).reversed()).collect()
    }

    /// Whether two segments belong to the same way or have the same name.
    pub fn is_one_street(&self, one: SegmentId, other: SegmentId) -> bool {
        self.segments[one].way == self.segments[other].way
            || (!self.name(one).is_empty() && self.name(one) == self.name(other))
    }
}
