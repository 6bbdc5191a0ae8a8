//! The receiver's speed. Throughput is in seconds of audio, so it reads as a multiple of real time.

#[allow(dead_code)]
#[path = "../tests/navtex/air.rs"]
mod air;
#[allow(dead_code)]
#[path = "../tests/navtex/traffic.rs"]
mod traffic;

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Duration;

use air::Air;
use criterion::{Criterion, SamplingMode, Throughput};

/// How long this thread has run, which other load on the machine does not add to.
fn processor_time() -> Duration {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").expect("Linux");
    let nanoseconds = statistics
        .split(' ')
        .next()
        .and_then(|field| field.parse().ok());
    Duration::from_nanos(nanoseconds.expect("a count of nanoseconds"))
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("receiver");
    group.sampling_mode(SamplingMode::Flat);
    let mut measure = |name: &str, audio: &[f32], rate: u32, centre_hz: Option<f32>| {
        let mode = if centre_hz.is_some() {
            "tuned"
        } else {
            "searching"
        };
        group.throughput(Throughput::Elements(audio.len() as u64 / u64::from(rate)));
        group.bench_function(format!("{name}/{rate} Hz/{mode}"), |bencher| {
            bencher.iter_custom(|runs| {
                let before = processor_time();
                for _ in 0..runs {
                    black_box(traffic::hear(audio, rate, centre_hz));
                }
                processor_time() - before
            });
        });
    };

    let random = &mut fastrand::Rng::with_seed(0);
    for rate in [11_025, 48_000] {
        let air = Air {
            rate,
            ..Air::white(-10.0)
        };
        let signal = air.broadcast(
            &[&traffic::warning(random), &traffic::warning(random)],
            random,
        );
        measure("signal", &signal, rate, None);
        let noise = vec![0.0; air.samples(120.0)];
        let busy = Air {
            neighbour: Some((0.0, 10.0)),
            ..air
        };
        measure(
            "other data",
            &busy.disturb(noise.clone(), random),
            rate,
            None,
        );
        let noise = air.disturb(noise, random);
        measure("noise", &noise, rate, None);
        measure("noise", &noise, rate, Some(1_700.0));
    }
    if let Some(corpus) = std::env::var_os("MSIGATE_CORPUS") {
        let path = PathBuf::from(corpus).join("audio/mondolfo-EE39.wav");
        let mut wav = hound::WavReader::open(path).expect("the corpus holds the recording");
        let samples = wav.samples::<i16>().map_while(Result::ok);
        let audio: Vec<f32> = samples.map(|sample| f32::from(sample) / 32_768.0).collect();
        measure("Mondolfo", &audio, wav.spec().sample_rate, None);
    }
    group.finish();
}
