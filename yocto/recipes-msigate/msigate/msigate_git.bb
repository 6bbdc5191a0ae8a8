# nooelint: oelint.var.mandatoryvar.HOMEPAGE,oelint.var.suggestedvar.BUGTRACKER,oelint.var.bbclassextend
# The project has no public address, and nothing here is of use on the build host.
SUMMARY = "Gateway for maritime safety information"
DESCRIPTION = "Keeps a ship's watch on NAVTEX and EGC, and passes the messages on to an alarm relay, \
               IEC 61162 ports, MQTT, Modbus and a web page."
SECTION = "console/network"
LICENSE = "Apache-2.0 | MIT"
LIC_FILES_CHKSUM = "\
    file://LICENSE-APACHE;md5=3b83ef96387f14655fc854ddc3c6bd57 \
    file://LICENSE-MIT;md5=203883fe81ca28b72ef2b82b67fecb1b \
"
CVE_PRODUCT = "msigate"

DEPENDS = "alsa-lib"
PV = "0.1.0+git"

SRC_URI = "git://${@os.path.realpath(d.getVar('FILE_DIRNAME') + '/../../..')};protocol=file;nobranch=1;usehead=1"
# The last commit of the checkout that holds this layer, so whatever pins the layer pins the source.
# nooelint: oelint.vars.autorev
SRCREV = "${AUTOREV}"

inherit cargo cargo-update-recipe-crates pkgconfig systemd useradd

# `bitbake -c update_crates msigate` writes this file, so it cannot be required.
# nooelint: oelint.file.includenotfound,oelint.file.requireinclude
include ${BPN}-crates.inc

CARGO_BUILD_FLAGS += "--package msigate"
# Packaging splits the symbols off, and fails a binary that has none.
export CARGO_PROFILE_RELEASE_STRIP = "false"

SYSTEMD_SERVICE:${PN} = "msigate.service"

# The same as systemd/msigate.sysusers, which cannot act on a read-only root.
USERADD_PACKAGES = "${PN}"
GROUPADD_PARAM:${PN} = "--system gpio"
USERADD_PARAM:${PN} = "--system --user-group --groups audio,dialout,gpio,lp --no-create-home \
                       --home-dir ${localstatedir}/lib/msigate --shell ${base_sbindir}/nologin msigate"

do_configure:prepend() {
    if ${@'false' if 'crate://' in d.getVar('SRC_URI') else 'true'}; then
        bbfatal "The list of crates is missing. Run: bitbake -c update_crates ${PN}"
    fi
}

do_install:append() {
    install -D -m 0644 ${S}/etc/msigate.toml ${D}${sysconfdir}/msigate/msigate.toml
    install -D -m 0644 ${S}/systemd/msigate.service ${D}${systemd_system_unitdir}/msigate.service
    install -D -m 0644 ${S}/systemd/60-msigate.rules ${D}${nonarch_base_libdir}/udev/rules.d/60-msigate.rules
}

CONFFILES:${PN} += "${sysconfdir}/msigate/msigate.toml"

RDEPENDS:${PN} += "alsa-conf"
RRECOMMENDS:${PN} += "ca-certificates"
