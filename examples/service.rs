//! A service that runs untrusted scripts, which await its tools.
//!
//! Each request gets a VM of its own, and all of them share one thread. A script that waits for a tool, or has used
//! its slice, gives way to the others, so one that never ends holds nobody up until its budget stops it.
//!
//! Run it with `cargo run --example service`.

use std::cell::RefCell;
use std::time::Duration;

use futures_util::future::join_all;
use keelback::{Error, HostError, Json, Limits, Program, Serde, Vm};

const REQUESTS: [(&str, &str); 6] = [
    ("spin", "async def main():\n    while True: pass"),
    (
        "warmest",
        "
async def main():
    reports = [await weather(town) for town in await towns()]
    return max(reports, key=lambda report: report['celsius'])",
    ),
    (
        "recover",
        "
async def main():
    try:
        return await weather('Atlantis')
    except LookupError as error:
        return f'sorry: {error}'",
    ),
    ("hoard", "async def main(): return [0] * 200_000"),
    ("snoop", "async def main(): return await read_file('notes.txt'), await weather()"),
    ("garble", "async def main(:"),
];

#[derive(serde::Serialize)]
struct Report {
    town: String,
    celsius: f64,
}

async fn towns() -> Vec<&'static str> {
    vec!["Ely", "Rye", "Usk"]
}

async fn weather(town: String) -> Result<Serde<Report>, HostError> {
    // A real tool would wait for the network here.
    let celsius = match town.as_str() {
        "Ely" => 11.5,
        "Rye" => 14.0,
        "Usk" => 9.0,
        _ => return Err(HostError::new("LookupError", format!("no station in {town}"))),
    };
    Ok(Serde(Report { town, celsius }))
}

async fn serve(source: &str) -> Result<Json, Error> {
    let mut limits = Limits::sandbox();
    (limits.budget, limits.heap_bytes, limits.timeout) = (1_000_000, 1 << 20, Duration::from_secs(10));
    let mut vm = Vm::builder(&Program::compile(source, "request.py")?)
        .limits(limits)
        .output(std::io::sink())
        .async_function("towns", towns)
        .async_function("weather", weather)
        .build()?;
    vm.set_slice(10_000);
    vm.eval_async::<()>().await?;
    vm.call_async("main", ()).await
}

/// The replies, in the order in which they were ready.
fn serve_all() -> Vec<String> {
    let replies = RefCell::new(Vec::new());
    pollster::block_on(join_all(REQUESTS.map(async |(name, source)| {
        let reply = match serve(source).await {
            Ok(Json(result)) => result,
            Err(error) => format!("{}: {}", error.class(), error.message()),
        };
        replies.borrow_mut().push(format!("{name}: {reply}"));
    })));
    replies.into_inner()
}

fn main() {
    serve_all().iter().for_each(|reply| println!("{reply}"));
}

#[test]
fn every_request_is_answered_and_the_spinner_last() {
    assert_eq!(
        serve_all(),
        [
            r#"warmest: {"town": "Rye", "celsius": 14.0}"#,
            r#"recover: "sorry: no station in Atlantis""#,
            "hoard: MemoryError: heap limit exceeded",
            "snoop: LinkError: 'read_file' is not defined; 'weather' takes 1 argument but is called with 0",
            "garble: SyntaxError: '(' was never closed",
            "spin: BudgetError: opcode budget exceeded",
        ]
    );
}
