//! Every figure by which the search is tuned, in a few named groups.
//!
//! They are constants, so the compiler folds them into the hot loops. To try another value, change
//! it here and run the engine's `bench` example, as docs/benchmarks.md describes.
//!
//! Many figures are in "typical tasks": the mean cost of driving along one task.

/// Defines a struct and its one constant instance, so that each value stands beside its comment.
macro_rules! parameters {
    ($(#[$doc:meta])* $instance:ident: $group:ident {
        $($(#[$field_doc:meta])* $field:ident: $kind:ty = $value:expr,)*
    }) => {
        $(#[$doc])*
        pub struct $group { $($(#[$field_doc])* pub $field: $kind,)* }
        pub const $instance: $group = $group { $($field: $value,)* };
    };
}

parameters! {
    /// How much search a budget is taken to hold, and how it is shared out.
    EFFORT: EffortParameters {
        /// The iterations that one thread is expected to make in a second. Only the shape of a
        /// search depends on this guess, not its length.
        usual_pace: f64 = 150_000.0,
        /// No search keeps up more than this multiple of the usual pace. A count of iterations that
        /// would need more is dropped, and the clock leads.
        fastest_pace: f64 = 2.0,
        /// A count of iterations up to this is never dropped, so that a short search repeats
        /// exactly.
        count_always_kept: f64 = 100_000.0,
        /// The share of the time that passes before a count of iterations can be behind the clock.
        clock_lag: f64 = 0.1,
        /// The share of its time by which a search may overrun while it repairs a broken limit.
        grace: f64 = 0.2,
        /// The iterations per task that each of several timed runs gets at least. The best of many
        /// hasty runs is far worse than one proper run.
        least_for_a_run: f64 = 100.0,
    }
}

parameters! {
    /// How a first solution is built.
    START: StartParameters {
        /// A job with fewer tasks is annealed to its optimum from any start, so it needs no flows.
        fewest_tasks_for_flows: usize = 500,
        /// Flows are begun only if the search has this much time for each task.
        flow_seconds_per_task: f64 = 2e-4,
        /// Flows are given up when this share of the time is gone.
        flow_share: f64 = 0.7,
        /// An area of one load is cut to fill this share of a vehicle, which leaves room for moves.
        fullest_area: f64 = 0.985,
        /// With fewer areas of one load than this, grown trips are tried too: they may save a
        /// vehicle.
        many_areas: usize = 50,
        /// Work for fewer crews than this is not cut into areas of a day. The search soon tidies
        /// it.
        fewest_days: usize = 10,
        /// A first guess at the travel within an area, as a share of the time of its service.
        travel_share: f64 = 0.3,
        /// A generous guess at the length of a day, as a multiple of the time of its service.
        day_over_service: f64 = 2.0,
        /// A trip stops growing when this many tasks in a row have not fitted.
        refusals_that_end_a_trip: usize = 12,
        /// Idle vehicles are first added this many at a time, which keeps their list short.
        vehicle_batch: usize = 64,
    }
}

parameters! {
    /// How the number of vehicles is brought down.
    FLEET: FleetParameters {
        /// The share of each day that is left free when the fleet is sized. Work does not divide
        /// exactly, so days cannot all be full to the second.
        reserve: f64 = 0.002,
        /// The share of its capacity to which a search can fill a trip.
        fullest_trip: f64 = 0.998,
        /// The share of the travel between tasks that a search saves on routes that were built by
        /// cheapest insertion.
        saving_from_greedy: f64 = 0.57,
        /// A search with this many iterations per task makes half of that saving.
        effort_for_half_the_saving: f64 = 6.0,
        /// A search of whole days makes about this share of the usual iterations in a second.
        relative_pace: f64 = 0.2,
        /// The share of the travel between tasks that one more short round is expected to save.
        saving_in_a_round: f64 = 0.02,
        /// The most of the travel between tasks that ample search might still save.
        most_saving: f64 = 0.25,
        /// The most of a day that ample search might free by shorter drives to depots and tips.
        most_gain_on_hauls: f64 = 0.08,
        /// A fleet with fewer routes than this is small, and its rounds are short trials.
        small_fleet: usize = 20,
        /// A stated fleet that seems too small by up to this share is first tried without relief.
        hope: f64 = 0.02,
        /// The share that counts of the room that a route would gain with another number of trips.
        trust_in_other_trips: f64 = 0.85,
        /// In choosing a route to dissolve, the weight of its neighbours' room against its own work.
        weight_of_room_nearby: f64 = 0.5,
        /// While routes take in the work of a dissolved one, their penalties steepen only by this
        /// share of the usual.
        mildness: f64 = 0.05,
        /// A route that is then overloaded by more than this share gets a further trip.
        overload_for_a_trip: f64 = 0.02,
        /// The heat at which areas of one day are first cooled, from 0 to 1. More would undo their
        /// choice of trips.
        first_heat: f64 = 0.75,
        /// The iterations per task that the first round wants.
        first_round_effort: f64 = 150.0,
        /// The iterations per task that each later round wants.
        later_round_effort: f64 = 80.0,
        /// With fewer iterations per task than this, there is one round before the last cooling.
        effort_for_several_rounds: f64 = 25.0,
        /// The share of the budget that the first round takes when effort is scant.
        only_round_share: f64 = 0.5,
        /// With fewer iterations per task left than this, no further round is begun.
        effort_for_a_further_round: f64 = 12.0,
        /// The last cooling gets this share of the routes to spare, divided by its iterations per
        /// task. With little effort, surplus work can be passed on only to near neighbours.
        spare_for_haste: f64 = 0.015,
        /// The least share of what is left of the budget that a round takes.
        least_share: f64 = 0.12,
        /// The largest share of the budget that a round takes.
        most_share: f64 = 0.45,
        /// The largest share of the budget that a round takes in a small fleet.
        trial_share: f64 = 0.28,
        /// The effort is ample if a round needs less than this share of what is left. A round that
        /// fails is then given up, and other routes are tried.
        ample_share: f64 = 0.3,
        /// With ample effort, the last cooling begins when this share of the budget is spent.
        ample_end: f64 = 0.5,
        /// With scant effort, the last cooling begins when this share of the budget is spent.
        scant_end: f64 = 0.65,
        /// Further vehicles are tried for the sake of money until this share of the budget is spent.
        growing_ends: f64 = 0.75,
        /// The search for a smaller fleet ends after this many rounds that have failed.
        most_failures: usize = 3,
        /// The overtime that a cooling tolerates at its start, as a share of all the work.
        overtime_tolerance: f64 = 0.006,
        /// The share of that tolerance which the gentlest cooling has.
        gentle_share_of_tolerance: f64 = 0.2,
        /// The share of the usual tolerance of overload that a large fleet has beside a soft shift.
        /// More would make its routes drop trips that they need.
        share_of_overload_tolerance: f64 = 0.25,
        /// The share of a full day that is productive, roughly. It sets what overtime is worth.
        productive_share: f64 = 0.7,
        /// By the end of a cooling, routes that are too long on average are pressed to shorten by
        /// up to this share of their shift.
        squeeze: f64 = 0.02,
        /// With scant effort, the last cooling aims to end each day this many mean tasks early. It has
        /// no time to remove the last seconds of overtime, and those would cost further crews.
        margin_in_tasks: f64 = 0.7,
        /// With more iterations per task than this, the last cooling lets days run to the full shift.
        effort_for_a_margin: f64 = 25.0,
        /// Time windows, or pins, are rare if no more than this share of the tasks have one.
        rare_rules: f64 = 0.05,
        /// With rare windows and at least this many tasks, only routes that hold one are timed.
        fewest_tasks_to_spare_timing: usize = 2_000,
    }
}

parameters! {
    /// The temperatures of a cooling, and how it is spread over threads.
    COOLING: CoolingParameters {
        /// The first temperature that melts any plan, in typical steps (see `Model::typical_step`).
        hottest: f64 = 1.5,
        /// The first temperature in the crew style, where areas and whole blocks would otherwise
        /// keep a needless trip. It is not used under time windows, where it would lose the order
        /// of the day.
        hottest_for_crews: f64 = 3.0,
        /// The first temperature that keeps a plan's outline, in typical steps.
        gentlest: f64 = 0.2,
        /// The last temperature, as a share of the cost of a typical task with one interruption.
        coldest: f64 = 0.05,
        /// A plan from flows gets the full heat if its trips have up to this many tasks.
        trip_to_melt: f64 = 100.0,
        /// A plan from flows gets the gentlest heat if its trips have at least this many tasks.
        trip_to_keep: f64 = 180.0,
        /// Flows do not see turns. Where those have costs, their plan gets the gentlest heat only with
        /// up to this many iterations per task.
        effort_to_keep_turns: f64 = 6.0,
        /// The heat for a plan from flows rises by this much with each doubling of the effort.
        heat_per_doubling: f64 = 0.15,
        /// The most heat that a plan from flows gets for its turns.
        most_heat_for_turns: f64 = 0.8,
        /// Work is scattered if a typical step costs more than this many typical tasks. Flows join
        /// such work badly, so their plan gets the full heat.
        scattered: f64 = 5.0,
        /// A plan that is given gets the full heat if there are this many iterations for each task.
        effort_to_melt: f64 = 100.0,
        /// A group needs this many routes for its vehicles to have partners to trade with.
        fewest_routes_in_a_group: usize = 3,
        /// With fewer tasks, threads do better on separate coolings than on groups of one cooling.
        fewest_tasks_to_divide: usize = 700,
        /// The most tasks in a group. It is high, since spare capacity can only be gathered in one.
        largest_group: usize = 40_000,
        /// A cooling has at least this many epochs.
        fewest_epochs: f64 = 5.0,
        /// A cooling that is divided into groups has up to this many epochs.
        most_epochs: f64 = 100.0,
        /// The fewest iterations per task in an epoch. Setting a group up takes a quarter as long.
        least_effort_in_an_epoch: f64 = 2.0,
        /// If every solution has broken a limit for this share of a cooling, a copy is mended.
        longest_without_a_plan: f64 = 0.125,
        /// With time for fewer coolings than this, one long cooling does better than a population.
        fewest_for_a_population: usize = 8,
        /// A population makes at most this many coolings. More time makes each of them longer.
        most_for_a_population: usize = 1_000,
        /// At first, members of a population must differ in the neighbours of this share of their
        /// tasks.
        first_difference: f64 = 0.2,
        /// A population starts afresh when this many children for each member bring no better
        /// leader.
        children_before_a_restart: usize = 5,
    }
}

parameters! {
    /// How consecutive tasks are glued into chains that move as one.
    CHAINS: ChainParameters {
        /// The mean number of tasks in a chain at the start of a search with scant effort.
        longest_mean: f64 = 8.0,
        /// With more iterations per task than this, chains are shorter: single tasks have time to
        /// find their own places.
        scant_effort: f64 = 50.0,
        /// Chains shorten by this factor in the course of a cooling.
        shortening: f64 = 5.0,
        /// The travel between two tasks of a chain may cost this share of a typical task.
        gap_in_costs: f64 = 0.1,
        /// The travel within a chain may also cost this share of the temperature, on top of that.
        gap_in_temperatures: f64 = 0.2,
        /// A chain that fills more than this share of a vehicle is too hard to place.
        fullest: f64 = 0.1,
    }
}

parameters! {
    /// What the search pays for breaking a limit, and how that price adapts.
    PENALTIES: PenaltyParameters {
        /// At first, to exceed a limit by one mean task's load or time costs this many typical
        /// tasks.
        first: f64 = 5.0,
        /// The factor by which a penalty may drift from its first value, either way.
        range: f64 = 1e3,
        /// Each mean task's load of overload makes every unit of overload dearer by this share, so
        /// that overload spreads thinly and does not pile up on one trip.
        steepening: f64 = 0.2,
        /// A gentle cooling could not undo the harm of making every trip fit at once. It starts
        /// with this share of the penalty on overload, times a task's part of its haul in typical
        /// tasks.
        gentle_share: f64 = 0.15,
        /// The share of the steepening that a gentle cooling has, scaled like `gentle_share`.
        gentle_share_of_steepening: f64 = 0.7,
        /// The share by which a penalty moves in as many iterations as there are tasks.
        drift: f64 = 0.04,
        /// The largest share by which a penalty moves after one batch of iterations.
        most_step: f64 = 0.03,
        /// How much further the logarithm of a penalty can move over a cooling that tolerates
        /// overload, to keep up as that tolerance shrinks.
        drift_under_tolerance: f64 = 20.0,
        /// How many times the penalties are raised when a cooling ends with a broken limit.
        repair_rounds: usize = 60,
        /// The factor by which each round of repair raises the penalties.
        repair_step: f64 = 1.25,
        /// A repair may make this many trials, however short the cooling before it was.
        least_repair_trials: u64 = 2_000,
        /// The overload that a gentle cooling tolerates at its start, as a share of all the load.
        gentle_tolerance: f64 = 0.005,
        /// The overload that a hot cooling tolerates at its start, as a share of all the load.
        hot_tolerance: f64 = 0.02,
        /// Trips of up to this many tasks do better with no tolerance of overload.
        trip_without_tolerance: f64 = 20.0,
        /// Trips of at least this many tasks get the full tolerance of overload.
        trip_with_full_tolerance: f64 = 80.0,
        /// With fewer iterations per task, there is no time to work a tolerated overload off again.
        least_effort_for_tolerance: f64 = 20.0,
        /// The share of a cooling after which no overload is tolerated.
        tolerance_ends: f64 = 0.8,
        /// The exponent with which the tolerance of overload declines.
        tolerance_curve: f64 = 1.6,
        /// Balance and areas add penalties of their own. This factor on the penalty of an unserved
        /// task outweighs them.
        unserved_margin: f64 = 20.0,
    }
}

parameters! {
    /// The weights of balance and of compact areas against the cost.
    AIMS: AimParameters {
        /// On a route that is 1% longer than the shortest, one more minute costs this many percent
        /// extra.
        balance: f64 = 2000.0,
        /// The share of that weight with which a cooling begins.
        first_share_of_balance: f64 = 0.02,
        /// A route that is shorter than the mean by more than this share may be beyond help, so the
        /// others are pulled down only this far.
        lowest_level: f64 = 0.05,
        /// When a route exceeds the shortest by this share, the extra for balance stops growing: such a
        /// route cannot be helped.
        steepest_excess: f64 = 0.04,
        /// With `compact`, a task at the usual distance from its route's centre costs this many
        /// typical tasks.
        compact: f64 = 1.0,
        /// In the crew style, a task at the usual distance from its route's centre costs this many
        /// typical tasks.
        area: f64 = 1.3,
        /// A task that lies wholly among another vehicle's tasks costs this many typical tasks.
        border: f64 = 4.0,
        /// A separate piece of a route is an island if it has up to this many tasks.
        largest_island: usize = 10,
        /// A vehicle is no stranger to a task if a larger piece holds one of this many neighbours.
        neighbours_of_a_local: usize = 12,
        /// A task that is served by a stranger pays for this many further borders.
        borders_for_a_stranger: i64 = 10,
        /// The share of `area` and `border` that holds under time windows, where areas cost
        /// waiting.
        firmness_under_windows: f64 = 0.35,
        /// For `area` and `border`, a typical task counts as no more than this share of serving
        /// one.
        most_share_of_service: f64 = 0.25,
        /// Beside relief crews, a minute on an empty route costs this many minutes more than on a
        /// full one.
        packing: f64 = 4.0,
        /// A junction with more tasks makes no border. Its street takes many loads, which must be
        /// shared.
        most_tasks_at_a_border: usize = 24,
    }
}

parameters! {
    /// The sizes of the moves, and how trials are drawn.
    MOVES: MoveParameters {
        /// The iterations between looks at the clock and changes of the penalties.
        batch: u64 = 16,
        /// Trials are drawn from this many neighbouring tasks, whose costs then stay in the
        /// processor's cache.
        focus: usize = 256,
        /// The focus moves on by this many tasks after each burst of edge exchanges.
        focus_step: usize = 96,
        /// How many tasks are drawn in the hope of one that is unserved, or whose route breaks a
        /// limit.
        draws_for_trouble: usize = 64,
        /// Copying this many symbols of the best solution takes about as long as one iteration.
        symbols_copied_per_iteration: usize = 2000,
        /// The most tasks that one ruin takes out.
        most_removed: usize = 14,
        /// The most consecutive tasks that one ruin takes out.
        longest_removed_run: usize = 10,
        /// How often a trip is spared losing a second run, so that several trips can trade tasks.
        sparing_rate: f64 = 0.7,
        /// A task is tried on both sides of this many neighbours whose trips can take it.
        insertion_neighbours: usize = 7,
        /// A task is also tried at both ends of this many trips, since a haul passes many tasks.
        trip_ends: usize = 24,
        /// In a group with fewer tasks than this, every insertion tries the ends of trips.
        few_tasks: usize = 400,
        /// In a larger group, costs to far trip ends are slow to look up. Only about this many of
        /// its tasks try them.
        tasks_tried_at_ends: usize = 60,
        /// However large the group, one insertion in this many tries the ends of trips.
        rarest_try_at_ends: usize = 25,
        /// In a job with this many tasks, an insertion looks no further than the nearest trips.
        most_tasks_for_far_trips: usize = 5_000,
        /// How many trips count as the nearest.
        nearest_trips: usize = 2,
        /// The share of better places that an insertion overlooks, to vary the result ("blinks" in
        /// Christiaens and Vanden Berghe).
        blink_rate: f64 = 0.02,
        /// How many of its nearest tasks an edge exchange may join a task to.
        close_neighbours: usize = 10,
        /// A drive is long if it costs more than this many typical steps.
        long_drive: f64 = 2.0,
        /// A job with fewer tasks needs no list of its long drives: all its trips' ends are tried.
        fewest_tasks_for_long_drives: usize = 300,
        /// A task is tried on this many of the long drives that pass it.
        drives_tried: usize = 2,
        /// The share of a task's edge exchanges that are with a long drive, if any passes it.
        drive_rate: f64 = 0.5,
        /// The work of edge exchanges is counted in steps along a trip. One trial counts as this
        /// many.
        steps_per_exchange: u64 = 12,
        /// Moving one task in an edge exchange counts as this many steps along a trip.
        steps_per_moved_task: u64 = 8,
        /// How many tasks along a trip an edge exchange looks for its second cut.
        longest_walk: usize = 30,
        /// Where a run costs something else backwards, only one of up to this many tasks is
        /// reversed.
        longest_uneven_reversal: u32 = 16,
        /// How many tasks an unloading may jump over in one trial.
        longest_unloading_jump: usize = 12,
        /// When routes are grouped, this many neighbours of each task say which routes are near its
        /// own.
        neighbours_for_grouping: usize = 8,
        /// How many stops earlier a drive past a task is looked for, to serve it on the first pass.
        longest_look_back: usize = 600,
        /// A drive between two tasks is taken to stray from them by no more than their distance and
        /// this many metres.
        straying_m: f64 = 400.0,
    }
}

parameters! {
    /// How an earlier solution is revised.
    REVISING: RevisionParameters {
        /// A new task may go to the routes of this many of its nearest tasks.
        nearest_tasks: usize = 12,
        /// A revision gets this share of the effort that a first plan for the same tasks would get.
        effort_share: f64 = 0.1,
        /// A revision of fewer tasks gets the effort for this many, which takes about a second.
        small_job: usize = 2_000,
        /// After this many annealings, a revision ends if all is served with no further trip.
        fewest_rounds: usize = 2,
        /// The most annealings of one attempt at a revision.
        most_rounds: usize = 4,
        /// With fewer routes for each thread, the threads all search the same routes.
        fewest_routes_for_a_thread: usize = 5,
        /// A trip that fills less than this share of its vehicle may be one too many.
        light_trip: f64 = 0.5,
        /// To do without a trip, the penalties start at this share of their usual size. An excess
        /// then has time to find the routes that have room.
        softening: f64 = 0.03,
        /// Chains are as long as in a first plan with this many iterations per task.
        nominal_effort: f64 = 150.0,
    }
}
