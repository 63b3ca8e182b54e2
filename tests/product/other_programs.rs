//! Tests working with other programs: one that starts and stops a run, and one that holds a result
//! file open.

use std::io::{BufRead, BufReader, Lines};
use std::process::{Child, ChildStderr, Command, Stdio};

use crate::support::{Desk, Town};

/// A search that goes on until it is stopped.
struct Search {
    child: Child,
    lines: Lines<BufReader<ChildStderr>>,
}

impl Search {
    fn begun(desk: &Desk) -> Self {
        let flags = "plan --osm town.osm --all-streets --capacity 900 --time-limit 600 \
                     --iterations 4000000000 --progress json --stop-on-eof --depot";
        let mut command = Command::new(env!("CARGO_BIN_EXE_roundsman"));
        command.current_dir(desk.path("")).args(flags.split(' ')).arg(Town::large_grid().at('A'));
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap().contains("search-begun")));
        Self { child, lines }
    }

    /// Stops the search by closing its input. Returns its exit status and the rest of its messages.
    fn stop(mut self) -> (Option<i32>, String) {
        drop(self.child.stdin.take());
        let said = self.lines.map(Result::unwrap).collect();
        (self.child.wait().unwrap().code(), said)
    }
}

#[test]
fn closing_the_input_keeps_the_best_plan_and_meanwhile_the_folder_is_taken() {
    let desk = Desk::with(&Town::large_grid());
    let search = Search::begun(&desk);
    desk.try_plan("--all-streets").assert_refused(&["another run is writing there"]);
    let (status, said) = search.stop();
    assert!(status == Some(0) && said.contains(r#""code":"interrupted""#), "{said}");
    assert_eq!(desk.columns("plan/demands.csv", &["status"]), ["served"; 84]);
}

#[test]
fn paths_may_have_spaces_and_accents() {
    let (town, desk) = (Town::grid(), Desk::empty());
    desk.write("Åland 東京/kartta ö.osm", town.xml())
        .write("Åland 東京/rue é.csv", "street\nTöölö St");
    let flags = "--osm Åland~東京/kartta~ö.osm --demands Åland~東京/rue~é.csv --out plän~1";
    let plan = format!("plan {flags} --depot {} --iterations 100", town.at('A'));
    assert!(desk.run(&plan).succeeded().stdout.contains("plän 1"));
    desk.run(&format!("{plan} --previous plän~1")).succeeded();
    assert_eq!(desk.columns("plän 1/demands.csv", &["street"]), ["Töölö Street"]);
}

#[cfg(windows)]
mod on_windows {
    use std::fs::File;
    use std::os::windows::fs::OpenOptionsExt;

    use super::*;

    /// Opens a file as Excel and QGIS do: others may read it and write it, but not rename it.
    fn hold(desk: &Desk, name: &str) -> File {
        File::options().read(true).share_mode(3).open(desk.path(name)).unwrap()
    }

    #[test]
    fn a_result_that_is_open_is_named_before_the_work_begins() {
        let desk = Desk::with(&Town::grid());
        desk.plan("osm_way\n1", "");
        desk.run("streets --osm town.osm").succeeded();
        let _held = ["plan/demands.csv", "streets.csv"].map(|name| hold(&desk, name));
        desk.try_plan("").assert_refused(&["has demands.csv open", "Close it"]);
        desk.run("streets --osm town.osm").assert_refused(&["streets.csv", "has it open"]);
        // Reading a plan whose files are held open still works.
        desk.try_plan("--previous plan --out revised").succeeded();
    }

    #[test]
    fn a_result_that_is_opened_during_the_search_costs_neither_plan() {
        let desk = Desk::with(&Town::large_grid());
        desk.plan("osm_way\n1", "");
        let search = Search::begun(&desk);
        let _held = hold(&desk, "plan/plan.gpkg");
        let (status, said) = search.stop();
        assert!(status == Some(1) && said.contains("new-1"), "{said}");
        assert_eq!(desk.columns("plan/demands.csv", &["status"]).len(), 1);
        assert_eq!(desk.columns("plan/new-1/demands.csv", &["status"]).len(), 84);
        desk.try_plan("--all-streets --previous plan/new-1 --out revised").succeeded();
    }
}
