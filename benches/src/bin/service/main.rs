//! Whole services: the CPU time that a tonic server spends, with rs-hpp and with prost. The server has one
//! thread, and a client on another keeps it busy over one loopback connection.

mod client;
mod generated;
mod receiving;
#[cfg(not(before = "encoded"))]
mod sending;
#[cfg(not(before = "encoded"))]
mod traces;

use client::Calls;
use cpu_time::ThreadTime;
use rs_hpp_benches::report::{Arguments, tables::table};
use rs_hpp_benches::{leak, race::Measurement, timing};
use std::error::Error;
use tonic::service::Routes;
use tonic::transport::server::TcpIncoming;

const ROUNDS: usize = 15;

type Answer<T> = Result<tonic::Response<T>, tonic::Status>;

/// Servers that do the same job.
struct Contest {
    title: &'static str,
    /// What the calls count.
    unit: &'static str,
    calls: Calls,
    /// The peer is first.
    servers: Vec<Server>,
}

struct Server {
    name: &'static str,
    path: &'static str,
    routes: fn() -> Routes,
}

fn runtime() -> std::io::Result<tokio::runtime::Runtime> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()
}

/// Microseconds of the server's CPU time for each unit of the calls, and a checksum of its replies.
fn serve(
    &Server { path, routes, .. }: &Server,
    calls: &Calls,
) -> Result<(f64, u64), Box<dyn Error>> {
    let server_runtime = runtime()?;
    let incoming =
        server_runtime.block_on(async { TcpIncoming::bind(([127, 0, 0, 1], 0).into()) })?;
    let (address, incoming) = (incoming.local_addr()?, incoming.with_nodelay(Some(true)));
    let (stop, stopped) = tokio::sync::oneshot::channel::<()>();
    let server = std::thread::spawn(move || {
        let start = ThreadTime::now();
        let router = tonic::transport::Server::builder().add_routes(routes());
        let serving = router.serve_with_incoming_shutdown(incoming, async { _ = stopped.await });
        server_runtime.block_on(serving).map(|()| start.elapsed())
    });
    let checksum = runtime()?.block_on(calls.make(address, path))?;
    drop(stop);
    let time = server.join().map_err(|_| "the server panicked")??;
    Ok((time.as_secs_f64() * 1e6 / calls.count() as f64, checksum))
}

impl Contest {
    /// The table of its results.
    fn run(&self) -> Result<String, Box<dyn Error>> {
        let (mut times, mut checksums) = (vec![Vec::new(); self.servers.len()], Vec::new());
        for _ in 0..ROUNDS {
            for (server, times) in self.servers.iter().zip(&mut times) {
                let (time, checksum) = serve(server, &self.calls)?;
                times.push(time);
                checksums.push(checksum);
            }
        }
        assert!(
            checksums.iter().all(|sum| *sum == checksums[0]),
            "the servers give different answers"
        );

        let medians: Vec<f64> = times.into_iter().map(timing::median).collect();
        let rows = self.servers.iter().zip(&medians);
        let rows = rows.map(|(server, time)| {
            format!("{} | {time:.1} | {:.2}", server.name, medians[0] / time)
        });
        Ok(table(self.title, &format!("Server | CPU time for each {}, µs | Lead", self.unit), rows))
    }

    fn measurements(&'static self) -> impl Iterator<Item = Measurement> {
        self.servers[1..].iter().map(|server| {
            let sample = Box::new(|| serve(server, &self.calls).expect("a server that works").0);
            Measurement { case: self.unit, operation: server.name, is_counted: true, sample }
        })
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let (arguments, contests) = (Arguments::from_env(), [receiving::contest()].into_iter());
    #[cfg(not(before = "encoded"))]
    let contests = contests.chain(sending::contests());
    if arguments.is_race() {
        return arguments.race(contests.map(leak).flat_map(Contest::measurements).collect());
    }
    let tables: Result<String, _> = contests.map(|contest| contest.run()).collect();
    arguments.publish("service", &tables?)
}
