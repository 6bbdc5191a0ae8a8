//! MQTT 3.1.1.

use futures_util::stream::{self, StreamExt};
use msigate_api::mqtt::OFFLINE;
use rumqttc::{
    AsyncClient, ConnectReturnCode, ConnectionError, Event, LastWill, MqttOptions, Packet, QoS,
    StateError, SubscribeReasonCode,
};

use super::{
    Client, ConnectOptions, MAX_PACKET_BYTES, PACKET_IDS, Publication, SessionLife, Step, Wire,
};
use crate::mqtt::failure::Failure;

pub(super) async fn open(call: ConnectOptions) -> Result<Wire, Failure> {
    let mut options = MqttOptions::new(call.client_id, call.url.address(), call.url.port);
    options
        .set_transport(call.transport)
        .set_keep_alive(call.keep_alive)
        .set_clean_session(!call.lasting)
        .set_inflight(PACKET_IDS)
        .set_max_packet_size(MAX_PACKET_BYTES as usize, MAX_PACKET_BYTES as usize);
    if let Some((username, password)) = call.login {
        options.set_credentials(username, password.0);
    }
    if let Some(topic) = call.will {
        options.set_last_will(LastWill::new(
            topic,
            OFFLINE,
            QoS::AtLeastOnce,
            call.retains,
        ));
    }
    let (client, mut event_loop) = AsyncClient::new(options, PACKET_IDS.into());
    event_loop.network_options.set_tcp_nodelay(true);
    event_loop
        .network_options
        .set_connection_timeout(2 * call.timeout.as_secs());
    let answer = event_loop.poll().await.map_err(failure)?;
    // From here on it would limit each write, however large.
    event_loop
        .network_options
        .set_connection_timeout(u32::MAX.into());
    let batches = stream::unfold(Some(event_loop), |event_loop| async {
        let mut event_loop = event_loop?;
        let first = event_loop.poll().await.map(step).map_err(failure);
        // What was read together with the end of the connection goes before it.
        let mut batch: Vec<_> = event_loop
            .state
            .events
            .drain(..)
            .map(step)
            .map(Ok)
            .collect();
        let goes_on = first.is_ok();
        batch.insert(if goes_on { 0 } else { batch.len() }, first);
        Some((stream::iter(batch), goes_on.then_some(event_loop)))
    });
    Ok(Wire {
        client: Client::V3(client),
        steps: batches.flatten().boxed(),
        session_present: matches!(answer, Event::Incoming(Packet::ConnAck(answer)) if answer.session_present),
        session_life: call
            .session_expiry_s
            .map_or(SessionLife::Unknown, SessionLife::of),
        may_retain: true,
        max_packet_bytes: None,
    })
}

fn step(event: Event) -> Step {
    match event {
        Event::Outgoing(outgoing) => Step::Outgoing(outgoing),
        Event::Incoming(Packet::PubAck(ack)) => Step::PubAck(ack.pkid, None),
        Event::Incoming(Packet::SubAck(ack)) => Step::SubAck {
            granted: !ack.return_codes.contains(&SubscribeReasonCode::Failure),
        },
        Event::Incoming(Packet::PingResp) => Step::PingResp,
        Event::Incoming(Packet::Publish(publish)) => Step::Publish(Publication {
            topic: publish.topic,
            payload: publish.payload.into(),
            retained: publish.retain,
        }),
        Event::Incoming(_) => Step::Other,
    }
}

fn failure(error: ConnectionError) -> Failure {
    Failure::of_transport(&error).unwrap_or_else(|| match error {
        ConnectionError::ConnectionRefused(code) => match code {
            ConnectReturnCode::BadUserNamePassword | ConnectReturnCode::NotAuthorized => {
                Failure::login()
            }
            ConnectReturnCode::RefusedProtocolVersion => Failure::Version,
            ConnectReturnCode::ServiceUnavailable => {
                Failure::Link("the broker says that it is unavailable".into())
            }
            code => Failure::Refusal(format!("the broker refused the connection ({code:?})")),
        },
        ConnectionError::NetworkTimeout
        | ConnectionError::MqttState(StateError::AwaitPingResp | StateError::CollisionTimeout) => {
            Failure::Silence
        }
        ConnectionError::MqttState(StateError::ConnectionAborted) => Failure::Closed,
        ConnectionError::Websocket(cause) => Failure::of_websocket(&cause),
        ConnectionError::ResponseValidation(cause) => Failure::of_websocket(&cause),
        ConnectionError::NotConnAck(_) => Failure::not_mqtt(),
        error => Failure::Link(error.to_string()),
    })
}
