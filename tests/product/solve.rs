//! Tests `roundsman solve` on each benchmark format.

use serde_json::{Value, json};

use crate::support::Desk;

/// A CARPLIB instance: the path 1-2-3, with the depot at 1. Each task fills a vehicle.
const CARPLIB: &str = "NOMBRE : line\r\nVEHICULOS : 2\r\nCAPACIDAD : 5\r\nLISTA_ARISTAS_REQ \
                       :\r\n( 1, 2) coste 3 demanda 5\r\n( 3, 2) coste 4 demanda 5\r\nDEPOSITO : \
                       1\r\n";

/// An instance in the mixed format: the one-way ring 1-2-3, with a dumping site at 3.
pub const MIXED: &str = "NAME : ring\nCAPACITY : 5\nDUMPING_COST : 10\nMAX_TRIP : \
                         100\nLIST_REQ_ARCS :\n(1,2) serv_cost 7 trav_cost 3 demand \
                         2\nLIST_REQ_EDGES :\n(3,2) serv_cost 8 trav_cost 4 demand \
                         2\nLIST_NOREQ_ARCS :\n(3,1) cost 5\nDEPOT : 1\nDUMPING_SITES : 3\n";

fn solved(text: &str, flags: &str) -> (Value, String) {
    let desk = Desk::empty();
    let run = desk
        .write("i.dat", text)
        .run(&format!("solve i.dat --out s.json --iterations 2000 {flags}"))
        .succeeded();
    (serde_json::from_str(&desk.read("s.json")).unwrap(), run.stdout)
}

#[test]
fn both_methods_solve_a_carplib_file_and_report_their_runs() {
    for method in ["tuned", "classic"] {
        let (solution, printed) = solved(CARPLIB, &format!("--method {method} --runs 3"));
        assert_eq!(
            (&solution["cost"], solution["vehicles"].as_array().unwrap().len()),
            (&json!(20), 2)
        );
        assert!(printed.contains("best 20, mean 20.0"), "{printed}");
    }
}

#[test]
fn a_mixed_file_unloads_at_its_dumping_site() {
    let expected =
        json!({ "cost": 30, "vehicles": [{ "trips": [{ "tasks": [1, -2], "unload_at": 3 }] }] });
    assert_eq!(solved(MIXED, "").0, expected);
}

#[test]
fn a_broken_file_is_refused_at_its_line() {
    let desk = Desk::empty();
    for (from, to, words) in [
        ("coste 4", "coste x", "line 6"),
        ("demanda 5", "demanda 6", "line 5"),
        ("( 3, 2)", "( 3, 4)", "no route"),
        ("DEPOSITO : 1", "", "no DEPOT"),
    ] {
        desk.write("i.dat", CARPLIB.replace(from, to))
            .run("solve i.dat")
            .assert_refused(&["i.dat", words]);
    }
    desk.write("i.dat", MIXED)
        .run("solve i.dat --method classic")
        .assert_refused(&["DUMPING_SITES"]);
}
