use roundsman::solver::*;
use std::sync::atomic::AtomicBool;
struct Quiet(AtomicBool);
impl Observer for Quiet {
    fn progress(&self, _: f64, _: roundsman::units::Cost) {}
    fn warn(&self, _: &str) {}
    fn stop_flag(&self) -> &AtomicBool {
        &self.0
    }
}
fn main() {
    let t = std::time::Instant::now();
    let a: Vec<String> = std::env::args().collect();
    let flag = |n: &str| a.iter().position(|x| x == n).map(|i| a[i + 1].clone());
    rayon::ThreadPoolBuilder::new()
        .num_threads(flag("--threads").map_or(0, |x| x.parse().unwrap()))
        .build_global()
        .unwrap();
    let i = roundsman::benchmark::Instance::read(a[2].as_ref()).unwrap();
    let mut p = i.problem().unwrap();
    let classic = flag("--method").is_some();
    if classic {
        p.kinds[0].count = i.header_fleet().unwrap();
    }
    let s = Search {
        method: if classic { Method::Classic(Schedule::PUBLISHED) } else { Method::Tuned },
        effort: Effort {
            deadline: flag("--time-limit")
                .map(|x| t + std::time::Duration::from_secs_f64(x.parse().unwrap())),
            iterations: flag("--iterations").map(|x| x.parse().unwrap()),
        },
        seed: flag("--seed").map_or(1, |x| x.parse().unwrap()),
        runs: flag("--runs").map_or(1, |x| x.parse().unwrap()),
    };
    let o = solve(&p, &s, &Quiet(false.into())).unwrap();
    std::fs::write(
        flag("--out").unwrap(),
        serde_json::to_string(&roundsman::benchmark::SolutionFile::new(
            &p,
            &o.best,
            &i.dumping_sites().unwrap(),
        ))
        .unwrap(),
    )
    .unwrap();
    eprintln!("{:?} {} {:?}", o.run_costs, o.best.unserved.len(), t.elapsed());
}
