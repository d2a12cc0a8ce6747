//! Names that Free Pascal has and Ratpas leaves out, so that a message can say what is missing.

/// What is left out, and the names that belong to it.
const NAMES: [(&str, &str); 14] = [
    (
        "`pchar` and its routines",
        "pchar pansichar pwidechar ppchar strlen strcopy strcat strcomp strpas strpcopy stralloc strnew strdispose strpos strscan strupper strlower argc argv",
    ),
    ("classes and objects", "tobject tclass freeandnil tinterfacedobject iinterface iunknown self"),
    (
        "exceptions",
        "exception econverterror edivbyzero einouterror erangeerror ezerodivide eintoverflow eoverflow einvalidop ematherror abort",
    ),
    (
        "untyped memory",
        "getmem freemem reallocmem allocmem memavail maxavail memsize mark release ptr seg ofs mem memw port getheapstatus getfpcheapstatus",
    ),
    (
        "Unicode strings",
        "widechar widestring unicodechar unicodestring ucs4char ucs4string utf8encode utf8decode utf8toansi ansitoutf8 setcodepage defaultsystemcodepage settextcodepage setmultibyteconversioncodepage",
    ),
    ("the type `variant`", "variant olevariant tvarrec"),
    (
        "fixed-point and six-byte numbers",
        "currency comp real48 currtostr currtostrf strtocurr formatcurr",
    ),
    (
        "the library of PascalABC.NET",
        "println readinteger readreal readstring readchar readlninteger readlnreal readlnstring readinteger2 \
         readreal2 readarrinteger arrrandom arrrandominteger arrfill arrgen matrrandom biginteger milliseconds",
    ),
    ("type information", "typeinfo typeof gettypekind"),
    (
        "threads",
        "beginthread endthread threadid initcriticalsection entercriticalsection leavecriticalsection interlockedincrement",
    ),
    ("settings of the processor", "setexceptionmask getexceptionmask set8087cw get8087cw"),
    (
        "folders and other programs",
        "chdir mkdir rmdir getdir getcurrentdir setcurrentdir createdir removedir forcedirectories directoryexists exec getenv dosexitcode doserror searchrec anyfile fadirectory fsearch getftime setftime getfattr setfattr dosversion swapvectors diskfree disksize findfirst findnext findclose tsearchrec faanyfile executeprocess getenvironmentvariable gettempfilename gettempdir expandfilename fileage filegetattr",
    ),
    (
        "settings of the locale",
        "formatsettings defaultformatsettings tformatsettings decimalseparator thousandseparator dateseparator timeseparator shortdateformat longdateformat longmonthnames shortmonthnames longdaynames shortdaynames",
    ),
    (
        "some of Free Pascal's library",
        "longbool wordbool qwordbool readstr setstring uniquestring exitproc erroraddr errorcode \
         addexitproc inoutres initialize finalize bitsizeof indexbyte indexchar indexword \
         indexdword comparechar compareword comparedword comparemem beton leton ntobe ntole \
         sarshortint sarsmallint textrec filerec assigncrt checkeof checksnow directvideo \
         windminx windminy windmaxx windmaxy secant cosecant arsinh arcosh artanh gradtorad \
         radtograd degtograd gradtodeg cycletorad radtocycle degnormalize frexp randomfrom \
         totalvariance meanandstddev maxsingle minsingle maxextended minextended maxfloat \
         minfloat setroundmode strtobooldef strtodword trystrtobool trystrtoqword strtodate \
         strtotime strtodatetime trystrtodate tryencodedate getlocaltime tsystemtime \
         datetimetotimestamp ansisamestr ansiquotedstr isdelimiter lastdelimiter wraptext sscanf \
         fmtstr appendstr beep excludetrailingpathdelimiter concatpaths fileopen filecreate \
         fileread filewrite fileseek fileclose fmopenread fmopenwrite fmopenreadwrite splitstring \
         ansiindexstr ansiindextext ansimatchstr ansimatchtext indexstr matchstr copy2spacedel \
         copy2symbdel extractsubstr wordposition iswordpresent isemptystr posset rposex \
         removeleadingchars removetrailingchars removepadchars romantoint soundex registers intr \
         msdos hoursbetween minutesbetween weeksbetween monthsbetween \
         yearsbetween incyear incweek inchour incminute incsecond hourof minuteof secondof \
         millisecondof dayoftheyear weekof daysinmonth daysinyear encodedatetime decodedatetime \
         datetimetounix unixtodatetime comparedate comparedatetime scandatetime yesterday \
         tomorrow",
    ),
];

const UNITS: &str = "graph wingraph ptcgraph ptccrt wincrt graphabc windos windows winprocs \
    wintypes unix baseunix unixtype linux termio sockets cthreads cmem cwstring classes contnrs fgl \
    gvector gset gmap garrayutils objects types typinfo variants strings character \
    keyboard video mouse printer process regexpr ucomplex matrix gmp md5 sha1 crc base64 inifiles \
    getopts heaptrc lineinfo mmsystem shellapi forms dialogs controls graphics lazutf8 fileutil \
    custapp gl glu glut sdl sdl2 ncurses overlay turbo3 ctypes generics gdeque gqueue gstack \
    gpriorityqueue gutil ghashmap ghashset interfaces lclintf lcltype stdctrls extctrls messages fpjson \
    jsonparser syncobjs lazfileutils lconvencoding clocale windirs graph3 drivers app views abcobjects";

/// What a name in lower case is part of, if Free Pascal has it and Ratpas does not.
pub fn absent_name(name: &str) -> Option<&'static str> {
    NAMES.iter().find(|(_, names)| is_among(name, names)).map(|&(feature, _)| feature)
}

/// Whether a name in lower case is that of a well-known unit which Ratpas does not have.
pub fn is_absent_unit(name: &str) -> bool {
    is_among(name, UNITS)
}

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|known| known == name)
}
