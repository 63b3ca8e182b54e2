//! The blossoms of the matching algorithm, and the dual value of each.
//!
//! A blossom is a single vertex, or an odd cycle of smaller blossoms, its *parts*, that has been
//! shrunk into one. All vertices of an outermost blossom belong to one *family*, through which that
//! blossom is found in constant time.

/// An edge that leads from a vertex inside a blossom to a vertex outside it.
pub type OutwardEdge = [usize; 2];

pub fn reversed([from, to]: OutwardEdge) -> OutwardEdge {
    [to, from]
}

/// A path or cycle of blossoms: each blossom with the edge that leads to the next.
pub type BlossomChain = Vec<(usize, OutwardEdge)>;

/// One blossom. The blossoms with the lowest numbers are the single vertices.
struct Blossom {
    cycle: BlossomChain,
    /// The number of vertices in the blossom.
    size: usize,
    /// The blossom's dual value is `dual_at_zero + growth * time`.
    dual_at_zero: i64,
    growth: i64,
    /// The family of the blossom's vertices while it is outermost. A new blossom takes over the
    /// family of its largest part, whose vertices then need no update.
    family: usize,
}

/// What the vertices of one outermost blossom have in common.
#[derive(Clone, Copy)]
struct Family {
    outermost: usize,
    /// An offset that is added to `Blossoms::inner_duals` for every vertex of the family.
    inner_duals: i64,
}

pub struct Blossoms {
    all: Vec<Blossom>,
    families: Vec<Family>,
    family_of: Vec<usize>,
    /// For each vertex, the sum of the duals of all blossoms that contain it except the outermost,
    /// less its family's offset.
    inner_duals: Vec<i64>,
}

impl Blossoms {
    pub fn new(vertices: usize) -> Self {
        let single =
            |family| Blossom { cycle: Vec::new(), size: 1, dual_at_zero: 0, growth: 0, family };
        Self {
            all: (0..vertices).map(single).collect(),
            families: (0..vertices).map(|outermost| Family { outermost, inner_duals: 0 }).collect(),
            family_of: (0..vertices).collect(),
            inner_duals: vec![0; vertices],
        }
    }

    pub fn outermost(&self, vertex: usize) -> usize {
        self.families[self.family_of[vertex]].outermost
    }

    pub fn is_outermost(&self, blossom: usize) -> bool {
        self.families[self.all[blossom].family].outermost == blossom
            && self.family_of[self.all[blossom].family] == self.all[blossom].family
    }

    pub fn is_single(&self, blossom: usize) -> bool {
        blossom < self.family_of.len()
    }

    pub fn vertices(&self, blossom: usize) -> Vec<usize> {
        let (mut vertices, mut waiting) = (Vec::new(), vec![blossom]);
        while let Some(next) = waiting.pop() {
            vertices.extend(self.is_single(next).then_some(next));
            waiting.extend(self.all[next].cycle.iter().map(|&(part, _)| part));
        }
        vertices
    }

    pub fn growth(&self, blossom: usize) -> i64 {
        self.all[blossom].growth
    }

    pub fn set_growth(&mut self, blossom: usize, growth: i64, now: i64) {
        self.all[blossom].dual_at_zero = self.dual(blossom, now) - growth * now;
        self.all[blossom].growth = growth;
    }

    pub fn dual(&self, blossom: usize, now: i64) -> i64 {
        self.all[blossom].dual_at_zero + self.all[blossom].growth * now
    }

    /// The sum of the duals of all blossoms that contain `vertex`, at the time `now`.
    pub fn duals_around(&self, vertex: usize, now: i64) -> i64 {
        let family = self.families[self.family_of[vertex]];
        self.inner_duals[vertex] + family.inner_duals + self.dual(family.outermost, now)
    }

    /// Shrinks `cycle` into a new blossom, and returns its number, which is the next unused one.
    pub fn shrink(&mut self, cycle: BlossomChain, now: i64) -> usize {
        let parts: Vec<usize> = cycle.iter().map(|&(part, _)| part).collect();
        for &part in &parts {
            self.set_growth(part, 0, now);
            self.families[self.all[part].family].inner_duals += self.all[part].dual_at_zero;
        }
        let largest = parts.iter().map(|&part| &self.all[part]).max_by_key(|part| part.size);
        let family = largest.expect("a cycle has parts").family;
        for &part in &parts {
            self.move_vertices(part, [self.all[part].family, family]);
        }
        let size = parts.iter().map(|&part| self.all[part].size).sum();
        self.families[family].outermost = self.all.len();
        self.all.push(Blossom { cycle, size, dual_at_zero: 0, growth: 0, family });
        self.all.len() - 1
    }

    /// Undoes `shrink`, so that the parts of `blossom` are outermost again. Returns its cycle.
    pub fn expand(&mut self, blossom: usize) -> BlossomChain {
        let cycle = std::mem::take(&mut self.all[blossom].cycle);
        for &(part, _) in &cycle {
            self.move_vertices(part, [self.all[blossom].family, self.all[part].family]);
        }
        for &(part, _) in &cycle {
            let family = &mut self.families[self.all[part].family];
            family.outermost = part;
            family.inner_duals -= self.all[part].dual_at_zero;
        }
        cycle
    }

    /// Moves the vertices of `blossom` from one family to another, keeping their sums of duals.
    fn move_vertices(&mut self, blossom: usize, [from, to]: [usize; 2]) {
        if from != to {
            let change = self.families[from].inner_duals - self.families[to].inner_duals;
            for vertex in self.vertices(blossom) {
                self.family_of[vertex] = to;
                self.inner_duals[vertex] += change;
            }
        }
    }
}
