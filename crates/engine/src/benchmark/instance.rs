//! Reads arc routing benchmarks in the CARPLIB, kw and mixed formats, with or without dumping
//! sites. As in those files, a *link* is an edge or an arc, and a *required* link is a task.

use index_vec::{IndexVec, index_vec};
use roundsman_base::{Cancel, Cost, Graph, GraphArc, Hierarchy, Load, Node, Time, Weight};
use rustc_hash::FxHashMap;

use super::messages::{InstanceError, InstanceFault};
use crate::problem::{KindId, PoolId, Problem, Route, Stop, Task, TipId, VehicleKind, Visit};

type Result<T> = std::result::Result<T, InstanceError>;

/// The limit on the sum of a file's costs. It keeps every path and every route far below
/// `Weight::NO_PATH_COST`.
const MOST_TOTAL_COST: i64 = 200_000_000;
/// The greatest cost, demand or header value that is accepted.
const MOST_FIGURE: i64 = 1_000_000_000_000;

/// The only kind of vehicle that a benchmark instance has.
pub const VEHICLES: KindId = KindId::from_raw_unchecked(0);

#[derive(Debug)]
struct ListedLink {
    line: usize,
    ends: [Node; 2],
    one_way: bool,
    travel: i64,
    /// The service cost and the demand, if the link is required.
    work: Option<(i64, i64)>,
}

#[derive(Debug)]
pub struct Instance {
    /// The line number and the value of each header key.
    header: FxHashMap<String, (usize, String)>,
    nodes: FxHashMap<i64, Node>,
    links: Vec<ListedLink>,
}

impl Instance {
    pub fn parse(text: &str) -> Result<Self> {
        let (header, nodes) = Default::default();
        let mut instance = Self { header, nodes, links: Vec::new() };
        let mut section: Option<String> = None;
        for (line, text) in (1..).zip(text.lines().map(str::trim)) {
            if text.starts_with('(') {
                instance.add_link(line, text, section.as_deref())?;
            } else if let Some((key, value)) = text.split_once(':') {
                let key = key.trim().to_uppercase();
                if key.contains("LIST") {
                    section = Some(key.clone());
                }
                instance.header.insert(key, (line, value.trim().into()));
            } else if text.contains(|letter: char| letter.is_ascii_digit()) {
                return Err(InstanceError::OnLine(line, InstanceFault::UnknownLine));
            }
        }
        if instance.links.iter().all(|link| link.work.is_none()) {
            return Err(InstanceError::InFile(InstanceFault::NoRequiredLink));
        }
        Ok(instance)
    }

    fn add_link(&mut self, line: usize, text: &str, section: Option<&str>) -> Result<()> {
        let broken = |fault| InstanceError::OnLine(line, fault);
        let section = section.ok_or_else(|| broken(InstanceFault::LinkOutsideList))?;
        let figures = integers(text).ok_or_else(|| broken(InstanceFault::FractionalFigure))?;
        let required = !section.contains("NOREQ");
        let (tail, head, travel, work) = match figures[..] {
            [tail, head, cost] if !required => (tail, head, cost, None),
            [tail, head, cost, demand] if required => (tail, head, cost, Some((cost, demand))),
            [tail, head, service, travel, demand] if required => {
                (tail, head, travel, Some((service, demand)))
            }
            _ => return Err(broken(InstanceFault::IncompleteLink { is_required: required })),
        };
        if figures[2..].iter().any(|figure| !(0..=MOST_FIGURE).contains(figure)) {
            return Err(broken(InstanceFault::FigureOutOfRange));
        }
        let ends = [tail, head].map(|id| {
            let next = Node::new(self.nodes.len());
            *self.nodes.entry(id).or_insert(next)
        });
        let one_way = section.ends_with("ARCS");
        self.links.push(ListedLink { line, ends, one_way, travel, work });
        Ok(())
    }

    /// Returns the line number and the integers of the first of `keys` that the header has.
    fn figures(&self, keys: &[&'static str]) -> Result<Option<(usize, Vec<i64>)>> {
        let Some((line, value)) = keys.iter().find_map(|&key| self.header.get(key)) else {
            return Ok(None);
        };
        let Some(figures) = integers(value).filter(|figures| !figures.is_empty()) else {
            let fault = InstanceFault::HeaderNotWhole { key: keys[0], value: value.clone() };
            return Err(InstanceError::OnLine(*line, fault));
        };
        Ok(Some((*line, figures)))
    }

    /// Returns the first integer of the first of `keys` that the header has, checking its range.
    fn amount(&self, keys: &[&'static str]) -> Result<Option<i64>> {
        let Some((line, figures)) = self.figures(keys)? else { return Ok(None) };
        if !(0..=MOST_FIGURE).contains(&figures[0]) {
            let fault = InstanceFault::HeaderOutOfRange { key: keys[0] };
            return Err(InstanceError::OnLine(line, fault));
        }
        Ok(Some(figures[0]))
    }

    /// Returns the nodes that the header lists under one of `keys`, each with its number in the
    /// file.
    fn places(&self, keys: &[&'static str]) -> Result<Vec<(i64, Node)>> {
        let (line, ids) = self.figures(keys)?.unwrap_or_default();
        let place = |id: i64| {
            let unknown = || InstanceError::OnLine(line, InstanceFault::UnknownNode { id });
            Ok((id, *self.nodes.get(&id).ok_or_else(unknown)?))
        };
        ids.into_iter().map(place).collect()
    }

    pub fn header_fleet(&self) -> Result<Option<usize>> {
        Ok(self.amount(&["VEHICLES", "VEHICULOS"])?.map(|count| count as usize))
    }

    /// The file's number for each tip.
    pub fn dumping_sites(&self) -> Result<IndexVec<TipId, i64>> {
        Ok(self.places(&["DUMPING_SITES"])?.into_iter().map(|(id, _)| id).collect())
    }

    pub fn problem(&self, cancel: &Cancel) -> Result<Problem> {
        let capacity = self.amount(&["CAPACITY", "CAPACIDAD"])?;
        let weight = capacity.ok_or_else(|| missing("CAPACITY"))?;
        let depots = self.places(&["DEPOT", "DEPOSITO"])?;
        let &(_, depot) = depots.first().ok_or_else(|| missing("DEPOT"))?;
        let dumping = self.amount(&["DUMPING_COST"])?.unwrap_or(0);
        self.check_total_cost(dumping)?;

        let sites = self.places(&["DUMPING_SITES"])?;
        let mut tips: IndexVec<TipId, Visit> =
            sites.iter().map(|&(_, site)| visit(site, site, dumping)).collect();
        if sites.is_empty() {
            tips.push(visit(depot, depot, dumping));
        }
        let kind = VehicleKind {
            pool: PoolId::new(0),
            count: None,
            capacity: Load::up_to(&[weight]),
            shift: self.amount(&["MAX_TRIP"])?.filter(|&limit| limit > 0).map(Time),
            departure: None,
            rest: None,
            graph: 0,
            depot_exit: depot,
            finish: Some(depot),
            tips: tips.indices().collect(),
            reloads: !sites.is_empty(),
            returns_empty: true,
            allowed_overtime: Time::ZERO,
            tariff: None,
        };
        let tasks = self.links.iter().filter_map(ListedLink::task).collect();
        let graphs = [Hierarchy::new(Graph::new(self.nodes.len(), &self.arcs()), cancel)?];
        let problem =
            Problem::new(&graphs, tasks, tips, index_vec![kind], Default::default(), cancel)?;
        self.check_servable(&problem)?;
        Ok(problem)
    }

    fn arcs(&self) -> Vec<GraphArc> {
        let mut arcs = Vec::new();
        for &ListedLink { ends: [from, to], one_way, travel, .. } in &self.links {
            let weight = Weight::new(Cost(travel), Time(travel));
            arcs.push(GraphArc { from, to, weight });
            if !one_way {
                arcs.push(GraphArc { from: to, to: from, weight });
            }
        }
        arcs
    }

    fn check_total_cost(&self, dumping: i64) -> Result<()> {
        let costs = self.links.iter().map(|link| link.travel + link.work.map_or(0, |work| work.0));
        if costs.fold(dumping, i64::saturating_add) > MOST_TOTAL_COST {
            let fault = InstanceFault::CostsTooLarge { most: MOST_TOTAL_COST };
            return Err(InstanceError::InFile(fault));
        }
        Ok(())
    }

    fn check_servable(&self, problem: &Problem) -> Result<()> {
        let kind = &problem.kinds[VEHICLES];
        let required = self.links.iter().filter(|link| link.work.is_some());
        for (link, (id, task)) in required.zip(problem.tasks.iter_enumerated()) {
            let alone = |&sign| Route::new(VEHICLES, vec![Stop::Serve(id, sign)]);
            let evaluations: Vec<_> =
                task.signs().iter().map(|sign| problem.evaluate(&alone(sign))).collect();
            let fault = if !task.load.fits(kind.capacity) {
                InstanceFault::DemandOverCapacity
            } else if evaluations.iter().all(|evaluation| evaluation.excess.has_a_gap) {
                InstanceFault::LinkUnreachable
            } else if !evaluations.iter().any(|evaluation| evaluation.excess.is_in_time()) {
                InstanceFault::LinkBeyondMaxTrip
            } else {
                continue;
            };
            return Err(InstanceError::OnLine(link.line, fault));
        }
        Ok(())
    }
}

impl ListedLink {
    fn task(&self) -> Option<Task> {
        let ((service, weight), [tail, head]) = (self.work?, self.ends);
        let minus = (!self.one_way).then(|| visit(head, tail, service));
        Some(Task::new(visit(tail, head, service), minus, Cost(self.travel), Load::of(&[weight])))
    }
}

fn missing(key: &'static str) -> InstanceError {
    InstanceError::InFile(InstanceFault::MissingHeader { key })
}

fn visit(start: Node, end: Node, cost: i64) -> Visit {
    Visit { start, end, cost: Cost(cost), duration: Time(cost) }
}

/// Returns the numbers among the words of `text`, or `None` if any of them is not an integer.
fn integers(text: &str) -> Option<Vec<i64>> {
    let words = text.split(|letter: char| letter.is_whitespace() || "(),".contains(letter));
    let numbers = words.filter(|word| word.contains(|letter: char| letter.is_ascii_digit()));
    numbers.map(|word| word.parse().ok()).collect()
}
