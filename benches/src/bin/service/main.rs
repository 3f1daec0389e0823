//! A whole service: the CPU time that a tonic server spends on a request of spans, with us and with
//! prost. The server has one thread, and a client on another keeps eight calls in flight on one
//! loopback connection.

mod client;
mod servers;

use cpu_time::ThreadTime;
use rs_hpp_benches::report::{Arguments, tables::table};
use rs_hpp_benches::seeded;
use servers::Kind;
use std::error::Error;
use tonic::transport::{Server, server::TcpIncoming};

const ROUNDS: usize = 15;
const REQUESTS: usize = 4000;

fn runtime() -> std::io::Result<tokio::runtime::Runtime> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()
}

/// Microseconds of the server's CPU time for each request, and the sum of its answers.
fn serve(kind: Kind, requests: &[bytes::Bytes]) -> Result<(f64, u64), Box<dyn Error>> {
    let server_runtime = runtime()?;
    let incoming =
        server_runtime.block_on(async { TcpIncoming::bind(([127, 0, 0, 1], 0).into()) })?;
    let (address, incoming) = (incoming.local_addr()?, incoming.with_nodelay(Some(true)));
    let (stop, stopped) = tokio::sync::oneshot::channel::<()>();
    let server = std::thread::spawn(move || {
        let start = ThreadTime::now();
        let router = Server::builder().add_routes(kind.routes());
        let serving = router.serve_with_incoming_shutdown(incoming, async { _ = stopped.await });
        server_runtime.block_on(serving).map(|()| start.elapsed())
    });
    let sum = runtime()?.block_on(client::call(address, kind.path(), requests, REQUESTS))?;
    drop(stop);
    let time = server.join().map_err(|_| "the server panicked")??;
    Ok((time.as_secs_f64() * 1e6 / REQUESTS as f64, sum))
}

fn main() -> Result<(), Box<dyn Error>> {
    let requests: Vec<bytes::Bytes> = seeded::spans().into_iter().map(Into::into).collect();
    let (mut times, mut sums) = (Kind::ALL.map(|_| Vec::new()), Vec::new());
    for _ in 0..ROUNDS {
        for (kind, times) in Kind::ALL.into_iter().zip(&mut times) {
            let (time, sum) = serve(kind, &requests)?;
            times.push(time);
            sums.push(sum);
        }
    }
    assert!(sums.iter().all(|sum| *sum == sums[0]), "the servers give different answers");

    let medians =
        times.map(|mut times| *times.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1);
    let rows = Kind::ALL
        .iter()
        .zip(medians)
        .map(|(kind, time)| format!("{} | {time:.1} | {:.2}", kind.name(), medians[0] / time));
    let header = "Server | CPU time for each request, µs | Lead";
    Arguments::from_env()
        .publish("service", &table("A tonic server that receives spans", header, rows))
}
