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

MSIGATE_CHECKOUT = "${@os.path.realpath(d.getVar('FILE_DIRNAME') + '/../../..')}"
SRC_URI = "git://${MSIGATE_CHECKOUT};protocol=file;nobranch=1;usehead=1"
# The last commit of the checkout that holds this layer, so whatever pins the layer pins the source.
# nooelint: oelint.vars.autorev
SRCREV = "${AUTOREV}"

inherit cargo pkgconfig systemd useradd

# The crates are those of that commit's Cargo.lock, so there is no second list to keep.
# nooelint: oelint.task.noanonpython
python () {
    import re
    lock, _ = bb.process.run(['git', 'show', 'HEAD:Cargo.lock'], cwd=d.getVar('MSIGATE_CHECKOUT'))
    for package in lock.split('[[package]]')[1:]:
        crate = dict(re.findall(r'^(\w+) = "(.*)"$', package, re.MULTILINE))
        if 'source' not in crate:
            continue
        registry = re.fullmatch(r'registry\+.*/(.+)-index', crate['source'])
        if not registry:
            bb.fatal('The recipe cannot fetch %(name)s from %(source)s' % crate)
        d.appendVar('SRC_URI', ' crate://%s/%s/%s' % (registry[1], crate['name'], crate['version']))
        d.setVarFlag('SRC_URI', '%(name)s-%(version)s.sha256sum' % crate, crate['checksum'])
}

# SQLite and ring compile C from the unpacked crates. Their path in the debug information would fail the buildpaths check.
DEBUG_PREFIX_MAP += "-ffile-prefix-map=${CARGO_HOME}=${TARGET_DBGSRC_DIR}"

CARGO_BUILD_FLAGS += "--package msigate"
# Packaging splits the symbols off, and fails a binary that has none.
export CARGO_PROFILE_RELEASE_STRIP = "false"

SYSTEMD_SERVICE:${PN} = "msigate.service"

# The same as systemd/msigate.sysusers, which cannot act on a read-only root.
USERADD_PACKAGES = "${PN}"
GROUPADD_PARAM:${PN} = "--system gpio"
USERADD_PARAM:${PN} = "--system --user-group --groups audio,dialout,gpio,lp --no-create-home \
                       --home-dir ${localstatedir}/lib/msigate --shell ${base_sbindir}/nologin msigate"

do_install:append() {
    install -D -m 0644 ${S}/etc/msigate.toml ${D}${sysconfdir}/msigate/msigate.toml
    install -D -m 0644 ${S}/systemd/msigate.service ${D}${systemd_system_unitdir}/msigate.service
    install -D -m 0644 ${S}/systemd/60-msigate.rules ${D}${nonarch_base_libdir}/udev/rules.d/60-msigate.rules
}

CONFFILES:${PN} += "${sysconfdir}/msigate/msigate.toml"

RDEPENDS:${PN} += "alsa-conf"
RRECOMMENDS:${PN} += "ca-certificates"
