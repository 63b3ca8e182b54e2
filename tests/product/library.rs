//! Tests the public library, as another program would use it.

use std::sync::mpsc::channel;
use std::sync::{Arc, Barrier};
use std::time::Duration;

use roundsman::settings::{Filter, LonLat, Role, Tip, VehicleType};
use roundsman::{Control, ErrorKind, Event, Planner, Scenario, Stage, Status};

use crate::support::{Desk, Town, repository};

fn sample() -> (Planner, Scenario) {
    let mut scenario = Scenario::load(repository().join("samples/refuse.toml")).unwrap();
    (scenario.iterations, scenario.threads) = (Some(3000), Some(2));
    (Planner::read(&scenario, &Control::new()).unwrap(), scenario)
}

fn on_grid(rows: &str) -> (Desk, Scenario) {
    let (town, mut scenario) = (Town::grid(), Scenario::default());
    let desk = Desk::with(&town);
    desk.write("rows.csv", rows);
    let [lon, lat] = town.near('A', 0.0, 0.0);
    scenario.osm = Some(desk.path("town.osm"));
    scenario.demands = Some(desk.path("rows.csv"));
    scenario.depots.push(LonLat { lon, lat });
    (scenario.iterations, scenario.threads) = (Some(3000), Some(2));
    (desk, scenario)
}

/// Returns a control that calls `act` with a handle to itself whenever `stage` begins.
fn at_start_of(stage: Stage, act: impl Fn(&Control) + Send + Sync + 'static) -> Control {
    let control = Control::new();
    let handle = control.clone();
    control.on_event(move |event| {
        if matches!(*event, Event::Progress { stage: now, done, .. } if now == stage && done == 0.0)
        {
            act(&handle);
        }
    })
}

#[test]
fn cancelling_one_of_two_plans_that_run_at_once_leaves_the_other_alone() {
    let (planner, scenario) = sample();
    let alone = planner.plan(&scenario, &Control::new()).unwrap();
    let mut endless = scenario.clone();
    endless.iterations = Some(1 << 50);

    // The barrier makes both searches begin before one is cancelled, and holds the other until
    // then.
    let barrier = Arc::new(Barrier::new(2));
    let waiting = Arc::clone(&barrier);
    let cancelled = at_start_of(Stage::Searching, move |control| {
        waiting.wait();
        control.cancel();
        waiting.wait();
    });
    let spared = at_start_of(Stage::Searching, move |_| {
        barrier.wait();
        barrier.wait();
    });
    let (first, second) = std::thread::scope(|scope| {
        let first = scope.spawn(|| planner.plan(&endless, &cancelled).unwrap());
        let second = planner.plan(&scenario, &spared).unwrap();
        (first.join().unwrap(), second)
    });

    assert!(
        first.was_cancelled() && first.warnings().iter().any(|each| each.code == "interrupted")
    );
    assert_eq!(first.totals().demand, alone.totals().demand);
    assert!(!second.was_cancelled() && !spared.is_cancelled());
    assert_eq!((second.routes(), second.warnings()), (alone.routes(), alone.warnings()));
}

#[test]
fn a_call_that_is_cancelled_before_its_search_goes_no_further() {
    let (planner, scenario) = sample();
    let reading = Planner::read(&scenario, &at_start_of(Stage::Reading, Control::cancel));
    assert_eq!(reading.err().map(|error| error.kind()), Some(ErrorKind::Cancelled));
    for stage in [Stage::Matching, Stage::Paths] {
        let result = planner.plan(&scenario, &at_start_of(stage, Control::cancel));
        assert_eq!(result.err().map(|error| error.kind()), Some(ErrorKind::Cancelled), "{stage}");
    }
    assert!(!planner.plan(&scenario, &Control::new()).unwrap().was_cancelled());
}

#[test]
fn a_plan_whose_comparison_is_cancelled_is_whole_and_makes_no_claim() {
    let (desk, mut scenario) = on_grid("osm_way\n1\n2\n3");
    scenario.balance = Some(true);
    let control = at_start_of(Stage::Comparing, Control::cancel);
    let plan = Planner::read(&scenario, &control).unwrap().plan(&scenario, &control).unwrap();
    plan.write(desk.path("plan"), &control).unwrap();
    assert!(control.is_cancelled() && !plan.was_cancelled());
    assert!(!desk.read("plan/summary.json").contains("without_aims"));
}

#[test]
fn the_stages_come_in_order_and_each_runs_from_nothing_to_all() {
    let (desk, scenario) = on_grid("osm_way\n1\n2\n99");
    let (sender, receiver) = channel();
    let control = Control::new().on_event(move |event| sender.send(event.clone()).unwrap());
    let plan = Planner::read(&scenario, &control).unwrap().plan(&scenario, &control).unwrap();
    plan.write(desk.path("plan"), &control).unwrap();

    let (mut progress, mut warnings) = (Vec::new(), Vec::new());
    for event in receiver.try_iter() {
        match event {
            Event::Progress { stage, done, .. } => progress.push((stage, done)),
            Event::Warning(warning) => warnings.push(warning),
            _ => {}
        }
    }
    let stages: Vec<_> = progress.chunk_by(|one, next| one.0 == next.0).collect();
    let order: Vec<Stage> = stages.iter().map(|steps| steps[0].0).collect();
    assert_eq!(
        order,
        [
            Stage::Reading,
            Stage::Matching,
            Stage::Paths,
            Stage::Searching,
            Stage::Comparing,
            Stage::Writing
        ]
    );
    for steps in stages {
        assert_eq!((steps[0].1, steps[steps.len() - 1].1), (0.0, 1.0), "{steps:?}");
        assert!(steps.is_sorted_by(|one, next| one.1 < next.1), "{steps:?}");
    }
    assert_eq!((warnings[0].code, &warnings[..]), ("rows-fall-short", plan.warnings()));
}

#[test]
fn a_scenario_built_in_code_writes_what_the_same_flags_write() {
    let rows = "way,kg,day\n1,30,Mon\n2,30,Mon\n3,30,Tue\n6,30,Mon";
    let (desk, mut scenario) = on_grid(rows);
    let [lon, lat] = Town::grid().near('I', 0.0, 0.0);
    let mut tip = Tip::at(LonLat { lon, lat });
    tip.unload_time = Some(Duration::from_secs(90));
    scenario.tips.push(tip);
    scenario.columns = vec![(Role::OsmWay, "way".into()), (Role::Demand, "kg".into())];
    scenario.filters.push(Filter::is_not("day", "Tue"));
    scenario.capacity = Some(50.0);
    scenario.start = Some(Duration::from_mins(390));
    let control = Control::new();
    let plan = Planner::read(&scenario, &control).unwrap().plan(&scenario, &control).unwrap();
    plan.write(desk.path("by-code"), &control).unwrap();

    let table = "--column osm_way=way --column demand=kg --where day!=Tue";
    let by_flags =
        desk.plan(rows, &format!("{table} --tip {lon},{lat},90s --capacity 50 --start 6:30"));
    assert_eq!(desk.read("by-code/routes.geojson"), desk.read("plan/routes.geojson"));

    let legs: Vec<_> = plan.routes().into_iter().flat_map(|route| route.legs).collect();
    assert_eq!((legs.len(), legs[0].start_s), (by_flags.legs.len(), 6.5 * 3600.0));
    for (leg, written) in legs.iter().zip(&by_flags.legs) {
        let ids: Vec<String> = leg.rows.iter().map(|&row| plan.rows()[row].id.clone()).collect();
        assert_eq!(
            (leg.osm_way as usize, leg.demand, &ids),
            (written.osm_way, written.demand, &written.rows)
        );
    }
    let rows = plan.rows();
    assert_eq!(
        (rows[3].status, &rows[3].osm_ways[..], rows[3].demand_served),
        (Status::Served, &[6][..], 30.0)
    );
    assert_eq!(rows[2].reasons[0].text, r#"left out by `where = "day!=Tue"`"#);
}

#[test]
fn the_map_is_read_once_and_overrides_stay_with_their_scenario() {
    let (desk, scenario) = on_grid("osm_way\n3");
    let (control, mut closed) = (Control::new(), scenario.clone());
    desk.write("closed.csv", "action,osm_id\nclose,3");
    closed.overrides = Some(desk.path("closed.csv"));
    let planner = Planner::read(&scenario, &control).unwrap();
    std::fs::remove_file(desk.path("town.osm")).unwrap();

    let status = |scenario| planner.plan(scenario, &control).unwrap().rows()[0].status;
    assert_eq!([status(&closed), status(&scenario)], [Status::Unserved, Status::Served]);
    let matched = planner.match_rows(&closed, &control).unwrap().rows();
    assert_eq!((matched[0].status, matched[0].reasons[0].code), (Status::Matched, "closed"));
}

#[test]
fn a_setting_that_is_wrong_in_code_is_refused_by_its_key() {
    let (desk, scenario) = on_grid("osm_way\n1");
    let planner = Planner::read(&scenario, &Control::new()).unwrap();
    let refusal = |change: &dyn Fn(&mut Scenario)| {
        let mut changed = scenario.clone();
        change(&mut changed);
        let error = planner.plan(&changed, &Control::new()).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Input);
        format!("{}: {error}", error.code())
    };
    let mut too_high = VehicleType::default();
    too_high.height = Some(350.0);
    for (message, expected) in [
        (refusal(&|each| each.capacity = Some(-1.0)), "bad-value: `capacity` cannot be `-1.0`"),
        (refusal(&|each| each.time_limit = Some(f64::NAN)), "bad-value: `time_limit` cannot"),
        (refusal(&|each| each.runs = Some(0)), "bad-value: `runs` cannot be `0`"),
        (refusal(&|each| each.shift = Some(Duration::MAX)), "bad-value: `shift` cannot"),
        (refusal(&|each| each.fleet = vec![too_high.clone()]), "bad-value: `height` cannot"),
        (refusal(&|each| each.depots.clear()), "no-depot: `depot`: the depot is not given"),
        (refusal(&|each| each.osm = Some(desk.path("rows.csv"))), "another-map: "),
    ] {
        assert!(message.starts_with(expected), "{message}");
    }
}
