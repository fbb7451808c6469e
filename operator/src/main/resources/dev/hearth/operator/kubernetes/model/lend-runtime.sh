# shellcheck shell=sh
# lend-runtime.sh HEARTH_HOME VOLUME JAVA_SCRIPT: runs in Hearth's image, which may be an older
# release, and fills the volume for a container of the user's image. It cannot see that image, so it
# always brings a JVM, and a shell for the script that chooses between the two.
set -eu
umask 022
home=$1
volume=$2
java=$(readlink -f "$(command -v java)")
jvm=${java%/bin/java}

cp -R "$home/hearth-runtime.jar" "$home/jvm.options" "$home/s3" "$home/s3a" "$volume"
if [ -d "$home/spark" ]; then
  cp -R "$home/spark" "$volume"
fi
printf '%s\n' "$3" >"$volume/java.sh"

# Links are followed: Debian's JVM keeps its settings in /etc. Some of its links lead nowhere.
copy_folder() (
  folder=$1
  mkdir -p "$volume/jvm/$folder"
  set --
  for file in "$jvm/$folder"/*; do
    case ${file##*/} in
      src.zip | ct.sym | classes_nocoops*.jsa) continue ;;
    esac
    if [ -d "$file" ]; then
      copy_folder "$folder/${file##*/}"
    elif [ -r "$file" ]; then
      set -- "$@" "$file"
    fi
  done
  [ $# = 0 ] || cp -L "$@" "$volume/jvm/$folder"
)
copy_folder lib
copy_folder conf
mkdir -p "$volume/jvm/bin" "$volume/system"
cp "$java" "$volume/jvm/bin"
# The other container adds its certificates here, and may run as another user.
chmod a+w "$volume/jvm/lib/security"

# Unlike dash, bash passes on variables with a dot or a dash in their names.
shell=$(command -v bash || command -v sh)
cp -L "$shell" "$volume/system/sh"
cp -L "$(command -v ln)" "$volume/system/ln"

# The user's image may have an older C library than these programs need, or none.
for word in $(
  for program in "$shell" "$volume/system/ln" "$java" "$jvm/lib/server/libjvm.so" "$jvm/lib/libzip.so"; do
    ldd "$program" 2>/dev/null || true
  done | tr -s ' \t' '\n' | sort -u
); do
  case $word in
    "$jvm"/*) ;;
    /*/ld-*) cp -L "$word" "$volume/system/ld.so" ;;
    /*/libc.so.6)
      # A job's native libraries ask for these, which must be of the same build as libc.
      for part in libc.so.6 libdl.so.2 libpthread.so.0 libresolv.so.2 librt.so.1 libutil.so.1; do
        [ ! -e "${word%/*}/$part" ] || cp -L "${word%/*}/$part" "$volume/system"
      done
      ;;
    /*) cp -L "$word" "$volume/system" ;;
  esac
done
# Java finds its home from the program that the kernel started.
cp "$volume/system/ld.so" "$volume/jvm/bin"
