//! MQTT 5.

use futures_util::stream::{self, StreamExt};
use msigate_api::mqtt::OFFLINE;
use rumqttc::NetworkOptions;
use rumqttc::v5::mqttbytes::v5::{
    ConnectReturnCode, DisconnectReasonCode, LastWill, Packet, PubAckReason, SubscribeReasonCode,
};
use rumqttc::v5::mqttbytes::{self, QoS};
use rumqttc::v5::{AsyncClient, ConnectionError, Event, MqttOptions, StateError};

use super::{
    Client, ConnectOptions, MAX_PACKET_BYTES, PACKET_IDS, Publication, SessionLife, Step, Wire,
};
use crate::mqtt::failure::Failure;

pub(super) const QOS: QoS = QoS::AtLeastOnce;

pub(super) async fn open(call: ConnectOptions) -> Result<Wire, Failure> {
    let expiry_s = call.session_expiry_s.unwrap_or(SessionLife::NEVER);
    let mut network = NetworkOptions::new();
    network.set_tcp_nodelay(true);
    let mut options = MqttOptions::new(call.client_id, call.url.address(), call.url.port);
    options
        .set_network_options(network)
        .set_transport(call.transport)
        .set_connection_timeout(2 * call.timeout.as_secs())
        .set_keep_alive(call.keep_alive)
        .set_clean_start(!call.lasting)
        .set_session_expiry_interval(call.lasting.then_some(expiry_s))
        .set_outgoing_inflight_upper_limit(PACKET_IDS)
        .set_max_packet_size(Some(MAX_PACKET_BYTES));
    if let Some(topic) = call.will {
        options.set_last_will(LastWill::new(topic, OFFLINE, QOS, call.retains, None));
    }
    if let Some((username, password)) = call.login {
        options.set_credentials(username, password.0);
    }
    let (client, mut event_loop) = AsyncClient::new(options, PACKET_IDS.into());
    let Event::Incoming(Packet::ConnAck(answer)) = event_loop.poll().await.map_err(failure)? else {
        return Err(Failure::not_mqtt());
    };
    // A broker that asks for no pings would get them with no pause.
    if event_loop.options.keep_alive().is_zero() {
        event_loop.options.set_keep_alive(call.keep_alive);
    }
    let batches = stream::unfold(Some(event_loop), |event_loop| async {
        let mut event_loop = event_loop?;
        Some(match event_loop.poll().await {
            Ok(event) => (vec![Ok(step(event))], Some(event_loop)),
            Err(error) => {
                let read_with_the_end = event_loop.state.events.into_iter().map(step).map(Ok);
                (
                    read_with_the_end.chain([Err(failure(error))]).collect(),
                    None,
                )
            }
        })
    });
    let steps = batches.flat_map(stream::iter).boxed();
    let given = answer.properties.as_ref();
    let granted_s = given.and_then(|given| given.session_expiry_interval);
    Ok(Wire {
        client: Client::V5(client),
        steps,
        session_present: answer.session_present,
        session_life: SessionLife::of(granted_s.unwrap_or(expiry_s)),
        may_retain: given.and_then(|given| given.retain_available) != Some(0),
        max_packet_bytes: given.and_then(|given| given.max_packet_size),
    })
}

fn step(event: Event) -> Step {
    let packet = match event {
        Event::Outgoing(outgoing) => return Step::Outgoing(outgoing),
        Event::Incoming(packet) => packet,
    };
    match packet {
        Packet::PubAck(ack) => {
            let taken = matches!(
                ack.reason,
                PubAckReason::Success | PubAckReason::NoMatchingSubscribers
            );
            Step::PubAck(ack.pkid, (!taken).then_some(ack.reason))
        }
        Packet::SubAck(ack) => Step::SubAck {
            granted: matches!(ack.return_codes[..], [SubscribeReasonCode::Success(_)]),
        },
        Packet::PingResp(_) => Step::PingResp,
        Packet::Publish(publish) => Step::Publish(Publication {
            topic: String::from_utf8_lossy(&publish.topic).into_owned(),
            payload: publish.payload.into(),
            retained: publish.retain,
        }),
        _ => Step::Other,
    }
}

fn failure(error: ConnectionError) -> Failure {
    use ConnectReturnCode::{BadUserNamePassword, NotAuthorized, ServerBusy, ServerUnavailable};
    Failure::of_transport(&error).unwrap_or_else(|| match error {
        ConnectionError::ConnectionRefused(BadUserNamePassword | NotAuthorized) => Failure::login(),
        ConnectionError::ConnectionRefused(code @ (ServerBusy | ServerUnavailable)) => {
            Failure::Link(format!("the broker takes no connection now ({code:?})"))
        }
        ConnectionError::ConnectionRefused(ConnectReturnCode::UnsupportedProtocolVersion) => {
            Failure::Version
        }
        ConnectionError::ConnectionRefused(ConnectReturnCode::RetainNotSupported) => {
            Failure::NoRetain
        }
        ConnectionError::ConnectionRefused(code) => {
            Failure::Refusal(format!("the broker refused the connection ({code:?})"))
        }
        ConnectionError::Websocket(cause) => Failure::of_websocket(&cause),
        ConnectionError::ResponseValidation(cause) => Failure::of_websocket(&cause),
        ConnectionError::NotConnAck(_) => Failure::not_mqtt(),
        ConnectionError::Timeout(_) => Failure::Silence,
        ConnectionError::MqttState(state) => match state {
            StateError::AwaitPingResp | StateError::CollisionTimeout => Failure::Silence,
            StateError::ConnectionAborted => Failure::Closed,
            StateError::ServerDisconnect {
                reason_code: DisconnectReasonCode::RetainNotSupported,
                ..
            } => Failure::NoRetain,
            StateError::ServerDisconnect { reason_code, .. } => {
                Failure::HungUp(format!("the broker ended the connection ({reason_code:?})"))
            }
            // This one does not give its cause as its source.
            StateError::Deserialization(mqttbytes::Error::Io(cause)) => Failure::of_io(&cause),
            // The code by which 3.1.1 refuses a version.
            StateError::Deserialization(mqttbytes::Error::InvalidConnectReturnCode(1)) => {
                Failure::Version
            }
            StateError::Deserialization(mqttbytes::Error::OutgoingPacketTooLarge {
                pkt_size,
                max,
            }) => Failure::Link(format!(
                "the broker takes packets of {max} bytes, and one has {pkt_size}"
            )),
            StateError::Deserialization(cause) => Failure::Link(format!(
                "the broker's answer cannot be read as MQTT 5 ({cause}); does that port need ws:// or wss://?"
            )),
            other => Failure::Link(other.to_string()),
        },
        error => Failure::Link(error.to_string()),
    })
}
