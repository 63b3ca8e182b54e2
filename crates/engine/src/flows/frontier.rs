//! The working state of Dijkstra's algorithm on junctions, whose costs need not be whole.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// A cost that a heap can order. The cheapest comes out first.
#[derive(Clone, Copy, PartialEq)]
pub struct Urgency(pub f64);

impl Ord for Urgency {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.total_cmp(&self.0)
    }
}

impl PartialOrd for Urgency {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Eq for Urgency {}

/// The caller takes junctions out in order of distance, and offers their neighbours.
pub struct Frontier {
    pub distances: Vec<f64>,
    /// The caller's number for the last step of the way to each junction. A source has none.
    pub arrived_by: Vec<Option<usize>>,
    reached: Vec<usize>,
    /// Equal distances come out in the order that they were offered, so that a search over free
    /// arcs stays near its source.
    queue: BinaryHeap<(Urgency, std::cmp::Reverse<u32>, u32)>,
    offers: u32,
}

impl Frontier {
    pub fn new(junctions: usize) -> Self {
        Self {
            distances: vec![f64::INFINITY; junctions],
            arrived_by: vec![None; junctions],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
            offers: 0,
        }
    }

    pub fn restart(&mut self, sources: impl IntoIterator<Item = usize>) {
        for junction in self.reached.drain(..) {
            self.distances[junction] = f64::INFINITY;
        }
        self.queue.clear();
        self.offers = 0;
        for source in sources {
            self.offer(source, 0.0, None);
        }
    }

    #[inline]
    pub fn offer(&mut self, junction: usize, distance: f64, by: Option<usize>) {
        if distance < self.distances[junction] {
            if self.distances[junction].is_infinite() {
                self.reached.push(junction);
            }
            (self.distances[junction], self.arrived_by[junction]) = (distance, by);
            self.offers += 1;
            self.queue.push((Urgency(distance), std::cmp::Reverse(self.offers), junction as u32));
        }
    }

    #[inline]
    pub fn settle_next(&mut self) -> Option<(usize, f64)> {
        while let Some((Urgency(distance), _, junction)) = self.queue.pop() {
            if distance == self.distances[junction as usize] {
                return Some((junction as usize, distance));
            }
        }
        None
    }

    /// Every junction that has been offered since the restart.
    pub fn reached(&self) -> &[usize] {
        &self.reached
    }
}
