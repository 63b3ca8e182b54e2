//! Offering more never makes a plan worse: not a depot, a tip, an optional type or a longer shift.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::support::{Desk, Town};

const RATES: &str = "minimize = 'cost'\ncost_per_hour = 60\ncost_per_km = 1\ncost_per_day = 40\n";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Offer {
    Nothing,
    Depot,
    Tip,
    SmallType,
    LongerShift,
}

fn summary(desk: &Desk, town: &Town, (minutes, aim): (u32, &str), offer: Offer) -> Value {
    let with = |own: Offer, text: String| if offer == own { text } else { String::new() };
    let shift = if offer == Offer::LongerShift { minutes + 15 } else { minutes };
    let scenario = [
        format!(
            "osm = 'town.osm'\ndemands = 'rows.csv'\nstyle = 'shortest'\nshift = '{shift}m'\n{aim}"
        ),
        format!(
            "depot = [[{}]{}]\n",
            town.at('A'),
            with(Offer::Depot, format!(", [{}]", town.at('I')))
        ),
        format!("[[tip]]\nposition = [{}]\nunload_time = '2m'\n", town.at('C')),
        with(Offer::Tip, format!("[[tip]]\nposition = [{}]\nunload_time = '2m'\n", town.at('G'))),
        "[[fleet]]\nname = 'large'\ncapacity = 60\n".into(),
        with(Offer::SmallType, "[[fleet]]\nname = 'small'\ncount = 2\ncapacity = 25\n".into()),
    ];
    desk.write("job.toml", scenario.concat());
    desk.run("plan job.toml --iterations 20000 --threads 1 --out plan").succeeded();
    let summary: Value = serde_json::from_str(&desk.read("plan/summary.json")).unwrap();
    assert_eq!(summary["rows"]["served"], 12);
    summary
}

proptest! {
    // An annealer may miss an optimum, so the cases must not change from run to run.
    #![proptest_config(ProptestConfig { cases: 6, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn no_offer_raises_the_crews_or_the_cost(
        loads in prop::array::uniform12(1..25_u32),
        minutes in 10..30_u32,
    ) {
        let town = Town::new("A---B---C\n\nD---E---F\n\nG---H---I");
        let town = town.streets("AB BC DE EF GH HI AD DG BE EH CF FI");
        let desk = Desk::with(&town);
        let rows = (1..).zip(loads).map(|(way, load)| format!("{way},{load}\n"));
        desk.write("rows.csv", format!("osm_way,demand\n{}", rows.collect::<String>()));
        let figures = |offer| {
            let crews = summary(&desk, &town, (minutes, ""), offer)["vehicles"].as_array().unwrap().len();
            (crews, summary(&desk, &town, (minutes, RATES), offer)["cost"].as_f64().unwrap())
        };
        let (crews, cost) = figures(Offer::Nothing);
        for offer in [Offer::Depot, Offer::Tip, Offer::SmallType, Offer::LongerShift] {
            let offered = figures(offer);
            // The search also counts its penalties on turns, which are no money.
            prop_assert!(offered.0 <= crews && offered.1 <= cost * 1.005, "{offer:?}: {offered:?} against {crews}, {cost}");
        }
    }
}
