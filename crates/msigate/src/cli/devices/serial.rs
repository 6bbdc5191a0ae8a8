//! Finding serial ports, and the steadiest name of each.

use std::path::{Path, PathBuf};

use super::{Device, Kind};
use crate::access;

/// The serial ports of the system whose `sys` and `dev` are in `root`.
pub(super) fn ports(root: &Path) -> Vec<Device> {
    let has_hardware = |tty: &PathBuf| {
        // The 8250 driver makes nodes for ports that are not there, and gives them the type 0.
        tty.join("device").exists() && attribute(tty, "type").as_deref() != Some("0")
    };
    let ttys = access::nodes(&root.join("sys/class/tty"), "");
    let ttys: Vec<_> = ttys.into_iter().filter(has_hardware).collect();
    let consoles = attribute(&root.join("sys/class/tty/console"), "active").unwrap_or_default();
    let describe = |tty: &PathBuf| {
        let name = tty.file_name()?.to_str()?;
        let node = root.join("dev").join(name).canonicalize().ok()?;
        let identity = usb_identity(tty);
        let twins = ttys.iter().filter(|other| {
            usb_identity(other) == identity && usb_device(other) != usb_device(tty)
        });
        // Adapters that cannot be told apart take turns at one link by id.
        let by_id = (twins.count() == 0).then_some("dev/serial/by-id");
        let folders = [Some("dev/msigate"), by_id, Some("dev/serial/by-path")];
        let mut links = folders
            .into_iter()
            .flatten()
            .flat_map(|folder| access::nodes(&root.join(folder), ""));
        let link = links.find(|link| link.canonicalize().is_ok_and(|target| target == node));

        let mut description = vec![name.to_owned()];
        description.extend(usb_device(tty).and_then(|usb| attribute(&usb, "product")));
        let is_console = consoles.split_whitespace().any(|console| console == name);
        if is_console {
            description.push("in use as the system's console".to_owned());
        }
        let port = link.unwrap_or(node).display().to_string();
        let mut device = Device::port(Kind::Serial, &port, description.join(", "));
        device.port.take_if(|_| is_console);
        Some(device)
    };
    ttys.iter().filter_map(describe).collect()
}

fn usb_device(tty: &Path) -> Option<PathBuf> {
    let device = tty.join("device").canonicalize().ok()?;
    let mut above = device.ancestors();
    above
        .find(|folder| folder.join("idVendor").exists())
        .map(Path::to_owned)
}

fn usb_identity(tty: &Path) -> Option<[Option<String>; 3]> {
    let usb = usb_device(tty)?;
    Some(["idVendor", "idProduct", "serial"].map(|name| attribute(&usb, name)))
}

fn attribute(folder: &Path, name: &str) -> Option<String> {
    let text = std::fs::read_to_string(folder.join(name)).ok()?;
    Some(text.trim().to_owned())
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn each_real_port_is_listed_by_a_name_that_is_its_alone() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().canonicalize().unwrap();
        let made = |path: &str| {
            std::fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
            root.join(path)
        };
        let write = |path: &str, text: &str| std::fs::write(made(path), text).unwrap();
        let link = |path: &str, target: &str| symlink(root.join(target), made(path)).unwrap();
        for (name, kind) in [("ttyAMA0", "32\n"), ("ttyS1", "0\n")] {
            write(&format!("dev/{name}"), "");
            write(&format!("sys/class/tty/{name}/type"), kind);
            write(&format!("sys/class/tty/{name}/device"), "");
        }
        write("sys/class/tty/console/active", "tty0 ttyAMA0\n");
        for (number, vendor) in ["1a86", "1a86", "0403", "067b"].into_iter().enumerate() {
            let (node, usb) = (format!("dev/ttyUSB{number}"), format!("sys/usb/{number}"));
            write(&node, "");
            write(&format!("{usb}/idVendor"), vendor);
            write(&format!("{usb}/port"), "");
            let device = format!("sys/class/tty/ttyUSB{number}/device");
            link(&device, &format!("{usb}/port"));
            link(&format!("dev/serial/by-path/socket-{number}"), &node);
            if number > 0 {
                link(&format!("dev/serial/by-id/{vendor}"), &node);
            }
        }
        link("dev/msigate/egc", "dev/ttyUSB3");

        let found = ports(&root);
        let settings: Vec<_> = found
            .iter()
            .map(|port| port.setting.concat().replace(root.to_str().unwrap(), ""))
            .collect();
        assert_eq!(
            settings,
            [
                r#"port = "/dev/ttyAMA0""#,
                r#"port = "/dev/serial/by-path/socket-0""#,
                r#"port = "/dev/serial/by-path/socket-1""#,
                r#"port = "/dev/serial/by-id/0403""#,
                r#"port = "/dev/msigate/egc""#,
            ]
        );
        assert!(found[0].description.contains("console") && found[0].port.is_none());
    }
}
