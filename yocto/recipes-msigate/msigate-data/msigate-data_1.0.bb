# nooelint: oelint.var.mandatoryvar.HOMEPAGE,oelint.var.suggestedvar.BUGTRACKER,oelint.var.bbclassextend
# The project has no public address, and nothing here is of use on the build host.
SUMMARY = "The store of msigate on the data partition"
DESCRIPTION = "Keeps /var/lib/msigate and the mixer's /var/lib/alsa in /data, for an image whose root is read-only."
SECTION = "base"
LICENSE = "MIT"
# Files of this layer, which has no source tree to hold a licence.
# nooelint: oelint.var.licenseremotefile
LIC_FILES_CHKSUM = "file://${COMMON_LICENSE_DIR}/MIT;md5=0835ade698e0bcf8506ecda2f7b4f302"
CVE_PRODUCT = "msigate"

SRC_URI = "\
    file://var-lib-alsa.mount \
    file://var-lib-msigate.mount \
"
S = "${UNPACKDIR}"

inherit allarch systemd

SYSTEMD_SERVICE:${PN} = "var-lib-alsa.mount var-lib-msigate.mount"

do_install() {
    install -d ${D}/data ${D}${localstatedir}/lib/msigate
    install -D -m 0644 -t ${D}${systemd_system_unitdir} ${S}/var-lib-alsa.mount ${S}/var-lib-msigate.mount
}

FILES:${PN} += "/data"
