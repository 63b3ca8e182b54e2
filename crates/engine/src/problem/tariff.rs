//! What a route costs in money.
//!
//! The cost of travel and service is one mix of time and distance for the whole fleet. A kind's
//! *tariff* adds a *surcharge*, which turns that cost into the kind's own money. All amounts here
//! are in the unit of `Cost`.

use roundsman_base::{Cost, Load, Time};

use super::{Problem, Task, TipId, VehicleKind};

/// The rates of one kind of vehicle. The default adds nothing to a route's cost.
#[derive(Clone, Debug, Default)]
pub struct Tariff {
    /// The charge for going out at all. It includes the pay for `paid_time`.
    pub fixed: f64,
    /// The time that is paid for, however short the route is.
    pub paid_time: Time,
    /// The charge for each unit of a route's duration beyond `paid_time`.
    pub per_time: f64,
    /// What each unit of overtime costs on top of `per_time`.
    pub overtime_premium: f64,
    /// A small charge for every unit of a route's duration, which is no money. It keeps routes
    /// short where time is free.
    pub tie_break: f64,
    /// How much of the cost of travel and service is for each unit of work. The rest of that cost
    /// is for distance and for penalties.
    pub time_in_cost: f64,
    /// By what share this kind's rate for distance exceeds the rate that is in the cost.
    pub distance_markup: f64,
    /// For each of the kind's tips, the charge for each unit of weight. A fee that all tips share
    /// is left out, since every plan pays it.
    pub gate_fees: Vec<(TipId, f64)>,
    /// The tip at which a route must unload last. `None` if it takes the one that is most on its
    /// way, which is right only if all fees are equal.
    pub last_tip: Option<TipId>,
}

impl Tariff {
    /// The share of added travel and service that a route pays at the least, from 0 to 1.
    fn least_share(&self) -> f64 {
        let per_time = if self.paid_time > Time::ZERO { 0.0 } else { self.per_time };
        let for_time = per_time + self.overtime_premium.min(0.0) + self.tie_break;
        let of_time = if self.time_in_cost > 0.0 { for_time / self.time_in_cost } else { 1.0 };
        of_time.min(1.0 + self.distance_markup).clamp(0.0, 1.0)
    }
}

impl VehicleKind {
    /// The shift without its allowed overtime.
    #[inline]
    pub fn usual_shift(&self) -> Option<Time> {
        self.shift.map(|shift| shift - self.allowed_overtime)
    }

    /// What a route that goes out pays on top of its `cost`, apart from gate fees. The result is
    /// negative if this kind is cheaper than the fleet's mean.
    #[inline]
    pub fn surcharge(&self, cost: Cost, work: Time, duration: Time) -> f64 {
        let Some(tariff) = &self.tariff else { return 0.0 };
        let overtime = self.usual_shift().map_or(Time::ZERO, |shift| duration.beyond(shift));
        let for_work = tariff.time_in_cost * work.as_f64();
        tariff.fixed
            + tariff.per_time * duration.beyond(tariff.paid_time).as_f64()
            + tariff.overtime_premium * overtime.as_f64()
            + tariff.tie_break * duration.as_f64()
            + tariff.distance_markup * (cost.as_f64() - for_work)
            - for_work
    }

    /// The charge for each unit of weight at `tip`. `None` stands for the route's last tip.
    #[inline]
    pub fn gate_fee(&self, tip: Option<TipId>) -> f64 {
        let Some(tariff) = &self.tariff else { return 0.0 };
        let tip = tip.or(tariff.last_tip);
        tariff.gate_fees.iter().find(|&&(own, _)| Some(own) == tip).map_or(0.0, |&(_, fee)| fee)
    }

    /// The gate fee for a trip that carries `load` to `tip`, as for `gate_fee`.
    #[inline]
    pub fn gate_fee_for(&self, load: &Load, tip: Option<TipId>) -> f64 {
        self.gate_fee(tip) * load.weight() as f64
    }

    /// The tips at which a route may unload last.
    pub fn last_tips(&self) -> &[TipId] {
        match self.tariff.as_ref().and_then(|tariff| tariff.last_tip.as_ref()) {
            Some(only) => std::slice::from_ref(only),
            None => &self.tips,
        }
    }

    /// The share of added travel and service that a route pays at the least. The moves use it to
    /// rule out an insertion by its travel alone.
    pub fn least_share_of_cost(&self) -> f64 {
        self.tariff.as_ref().map_or(1.0, Tariff::least_share)
    }

    /// The part of the cost of travel and service that is for this much `work`.
    #[inline]
    pub fn cost_of_work(&self, work: Time) -> Cost {
        let of_work = |tariff: &Tariff| Cost((tariff.time_in_cost * work.as_f64()) as i64);
        self.tariff.as_ref().map_or(Cost::ZERO, of_work)
    }
}

impl Problem {
    /// The most that serving any one task can add in surcharges and gate fees, if it adds no more
    /// than `detour` to the cost and `delay` to the duration, beside its own service.
    pub fn highest_surcharge(&self, detour: f64, delay: Time) -> f64 {
        let most = |size: fn(&Task) -> i64| self.tasks.iter().map(size).max().unwrap_or(0);
        let of_kind = |kind: &VehicleKind| {
            let tariff = kind.tariff.as_ref()?;
            let added = delay + Time(most(|task| task.plus.duration.0));
            let added = added.min(kind.shift.unwrap_or(Time::FOREVER));
            let fee = tariff.gate_fees.iter().map(|&(_, fee)| fee).fold(0.0, f64::max);
            Some(
                tariff.fixed
                    + (tariff.per_time + tariff.tie_break) * added.as_f64()
                    + tariff.overtime_premium.max(0.0) * added.min(kind.allowed_overtime).as_f64()
                    + tariff.distance_markup.max(0.0) * detour
                    + fee * most(|task| task.load.weight()) as f64,
            )
        };
        self.kinds.iter().filter_map(of_kind).fold(0.0, f64::max)
    }
}
