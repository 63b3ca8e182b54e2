//! Tests what the output folder holds, and that no file is ever lost from it.

use std::collections::BTreeMap;
use std::process::Command;
#[cfg(unix)]
use std::process::Stdio;

use crate::support::{Desk, Town};

const ROWS: &str = "osm_way,demand\n1,10\n2,10\n3,10";

fn contents(desk: &Desk) -> BTreeMap<String, Vec<u8>> {
    let entries = std::fs::read_dir(desk.path("plan")).unwrap().flatten();
    entries
        .map(|entry| {
            (
                entry.file_name().into_string().unwrap(),
                std::fs::read(entry.path()).unwrap_or_default(),
            )
        })
        .collect()
}

#[test]
fn the_same_seed_and_effort_give_the_same_bytes() {
    let desk = Desk::empty();
    desk.copy_samples();
    let routes = |seed| {
        desk.run(&format!(
            "plan --osm samples/helsinki.osm.pbf --all-streets --depot 24.9509,60.1699 --capacity \
             1500 --iterations 3000 --threads 2 --seed {seed}"
        ))
        .succeeded();
        contents(&desk)
    };
    assert!(routes(5) == routes(5) && routes(5) != routes(6));
}

#[test]
fn a_smaller_plan_leaves_no_stale_file_and_spares_the_planners_own() {
    let desk = Desk::with(&Town::grid());
    desk.plan(ROWS, "--capacity 10");
    desk.write("plan/notes.txt", "mine").write("plan/plan.qgs", "restyled");
    desk.plan(ROWS, "");
    assert!(!desk.path("plan/pieces-vehicle-02.zip").exists());
    let vehicle_files = contents(&desk).into_keys().filter(|name| name.starts_with("vehicle"));
    assert_eq!(
        vehicle_files.collect::<Vec<_>>(),
        ["geojson", "gpx", "html", "qml"].map(|kind| format!("vehicle-01.{kind}"))
    );
    assert_eq!(
        [desk.read("plan/notes.txt"), desk.read("plan/kept/1/plan.qgs")],
        ["mine", "restyled"]
    );
}

#[test]
fn a_project_that_the_planner_saved_still_finds_its_layers_when_it_is_kept() {
    let desk = Desk::with(&Town::grid());
    desk.plan(ROWS, "--capacity 10");
    let project = desk.read("plan/plan.qgs");
    let own_layers =
        "<datasource>../bins.gpkg|layername=bins</datasource><datasource>./notes.csv</datasource>";
    desk.write("plan/plan.qgs", project + own_layers)
        .write("bins.gpkg", "")
        .write("plan/notes.csv", "");
    desk.plan(ROWS, "");

    let kept = desk.read("plan/kept/1/plan.qgs");
    let sources =
        kept.split("<datasource>").skip(1).filter_map(|rest| rest.split(['<', '|', '?']).next());
    let files: Vec<&str> = sources.filter(|source| source.starts_with('.')).collect();
    assert!(files.len() > 5);
    for file in files {
        assert!(desk.path("plan/kept/1").join(file).is_file(), "{file}");
    }
}

#[test]
fn a_failed_run_leaves_the_previous_plan_and_no_input_is_overwritten() {
    let desk = Desk::with(&Town::grid());
    desk.plan(ROWS, "");
    let before = contents(&desk);
    desk.try_plan("--depot 1,1").assert_refused(&["off the map"]);
    desk.try_plan("--demands plan/demands.csv").assert_refused(&["demands.csv", "--out"]);
    assert!(contents(&desk) == before);
    desk.try_plan("--out rows.csv/plan --iterations 99999999999").assert_refused(&["cannot write"]);
    desk.run("streets --osm town.osm --out town.osm").assert_refused(&["is an input"]);
    desk.run("streets --osm town.osm --out rows.csv").succeeded();
    assert_eq!(desk.read("rows.kept-1.csv"), ROWS);
}

#[test]
fn users_text_stays_text_and_every_file_credits_the_map() {
    let hostile = "</script><b x=\"1\">&\u{1}";
    let town = Town::new("A---B---C").way("AB", "name==cmd()<i>").way("BC", "access=no");
    let desk = Desk::with(&town);
    let quoted = hostile.replace('"', "\"\"");
    let plan =
        desk.plan(&format!("id,osm_way,vehicle\n@SUM(1),1,\"{quoted}\"\n\"{quoted}\",2,"), "");
    assert_eq!(
        (plan.rows[0].id.as_str(), plan.services()[0].rows[0].as_str()),
        ("'@SUM(1)", "@SUM(1)")
    );
    assert!(desk.read("plan/demands.csv").contains(",'=cmd()<i>,"));
    for (name, bytes) in contents(&desk)
        .into_iter()
        .filter(|(name, _)| !name.starts_with('.') && !name.ends_with("csvt"))
    {
        let text = String::from_utf8_lossy(&bytes);
        assert!(text.contains("OpenStreetMap contributors"), "{name}");
        if [".html", ".gpx", ".qgs", ".qml"].iter().any(|kind| name.ends_with(kind)) {
            assert!(
                !text.contains("<b x") && !text.contains("()<i>") && !text.contains('\u{1}'),
                "{name}"
            );
        }
    }
}

#[test]
fn a_plan_with_nothing_to_serve_is_still_written_and_says_so() {
    let plan = Desk::with(&Town::grid()).plan("osm_way\n99", "--balance");
    assert!(
        plan.legs.is_empty()
            && plan.statuses() == ["unmatched"]
            && plan.run.stderr.contains("nothing can be served")
    );
}

#[test]
fn the_terminal_is_plain_in_a_pipe_and_ends_with_the_file_to_open() {
    let desk = Desk::with(&Town::grid());
    let run = desk.plan(ROWS, "").run;
    assert!(
        run.stdout.lines().last().unwrap().contains("report.html")
            && !run.stderr.contains(['\u{1b}', '\r'])
    );
    let quiet = desk.plan(ROWS, "--quiet").run;
    assert_eq!([quiet.stdout, quiet.stderr], ["", ""]);
    assert!(
        desk.run("completions bash").stdout.contains("--all-streets")
            && desk.run("plan --help").stdout.contains("Examples:")
    );
    assert!(desk.try_plan("--time-limit 0").succeeded().stderr.contains("only a first plan"));
}

fn plan_command(desk: &Desk, effort: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_roundsman"));
    let flags = format!("plan --osm town.osm --all-streets --depot 9,45 --iterations {effort}");
    command.current_dir(desk.path("")).args(flags.split(' '));
    command
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (desk, (reader, writer)) = (Desk::with(&Town::grid()), std::io::pipe().unwrap());
    drop(reader);
    assert!(
        plan_command(&desk, "10")
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status()
            .unwrap()
            .success()
    );
    assert!(desk.path("plan/summary.json").exists());
}

#[cfg(unix)]
#[test]
fn a_table_that_is_piped_to_a_reader_who_has_left_is_no_error() {
    let (desk, (reader, writer)) = (Desk::with(&Town::grid()), std::io::pipe().unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_roundsman"));
    command
        .current_dir(desk.path(""))
        .args("streets --osm big.osm.pbf --out /dev/stdout".split(' '));
    let map = crate::support::repository().join("samples/helsinki.osm.pbf");
    std::fs::copy(map, desk.path("big.osm.pbf")).unwrap();
    let mut child = command.stdout(writer).stderr(Stdio::null()).spawn().unwrap();
    drop(command);
    // The table is far larger than a pipe's buffer, so the program is still writing when it closes.
    std::io::Read::read_exact(&mut &reader, &mut [0]).unwrap();
    drop(reader);
    assert!(child.wait().unwrap().success());
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_best_plan_so_far() {
    use std::io::{BufRead, BufReader};
    let desk = Desk::with(&Town::grid());
    let mut child = plan_command(&desk, "99999999999")
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map_while(Result::ok);
    assert!(lines.any(|line| line.starts_with("Planning")));
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert!(child.wait().unwrap().success() && lines.any(|line| line.contains("interrupted")));
    assert!(desk.read("plan/routes.geojson").contains("service"));
}
