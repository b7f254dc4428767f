/* As much of the standard include files as a parser can use. Controls are never read, so their
 * types are left out, and packages list only the names of their parameters. */
#include "frontend/p4/preprocess/preprocess.h"

#include "core/base/characters.h"

#include <string.h>

static const char core[] =
    "error { NoError, PacketTooShort, NoMatch, StackOutOfBounds, HeaderTooShort,\n"
    "        ParserTimeout, ParserInvalidArgument }\n"
    "extern packet_in {\n"
    "  void extract<H>(out H hdr);\n"
    "  void extract<H>(out H variableSizeHeader, in bit<32> variableFieldSizeInBits);\n"
    "  T lookahead<T>();\n"
    "  void advance(in bit<32> sizeInBits);\n"
    "  bit<32> length();\n"
    "}\n"
    "extern packet_out {}\n"
    "extern void verify(in bool check, in error toSignal);\n"
    "extern bool static_assert(bool check);\n"
    "extern bool static_assert(bool check, string message);\n";

static const char v1model[] =
    "#include <core.p4>\n"
    "struct standard_metadata_t {\n"
    "  bit<9> ingress_port; bit<9> egress_spec; bit<9> egress_port;\n"
    "  bit<32> instance_type; bit<32> packet_length;\n"
    "  bit<32> enq_timestamp; bit<19> enq_qdepth; bit<32> deq_timedelta; bit<19> deq_qdepth;\n"
    "  bit<48> ingress_global_timestamp; bit<48> egress_global_timestamp;\n"
    "  bit<16> mcast_grp; bit<16> egress_rid;\n"
    "  bit<1> checksum_error; error parser_error; bit<3> priority;\n"
    "}\n"
    "#ifndef V1MODEL_VERSION\n"
    "#define V1MODEL_VERSION 20180101\n"
    "#endif\n"
    "const bit<32> __v1model_version = V1MODEL_VERSION;\n"
    "#if V1MODEL_VERSION >= 20200408\n"
    "typedef bit<9> PortId_t;\n"
    "#endif\n"
    "enum CounterType { packets, bytes, packets_and_bytes }\n"
    "enum MeterType { packets, bytes }\n"
    "enum CloneType { I2E, E2E }\n"
    "enum HashAlgorithm { crc32, crc32_custom, crc16, crc16_custom, random, identity,\n"
    "                     csum16, xor16 }\n"
    "extern counter<I> { void count(in I index); }\n"
    "extern meter<I> { void execute_meter<T>(in I index, out T result); }\n"
    "extern register<T, I> {\n"
    "  void read(out T result, in I index);\n"
    "  void write(in I index, in T value);\n"
    "}\n"
    "extern Checksum16 { bit<16> get<D>(in D data); }\n"
    "extern void random<T>(out T result, in T lo, in T hi);\n"
    "extern void hash<O, T, D, M>(out O result, in HashAlgorithm algo, in T base,\n"
    "                             in D data, in M max);\n"
    "extern void digest<T>(in bit<32> receiver, in T data);\n"
    "extern void truncate(in bit<32> length);\n"
    "extern void mark_to_drop(inout standard_metadata_t standard_metadata);\n"
    "extern void assert(in bool check);\n"
    "extern void assume(in bool check);\n"
    "extern void log_msg<T>(string msg, @optional in T data);\n"
    "parser Parser<H, M>(packet_in b, out H parsedHdr, inout M meta,\n"
    "                    inout standard_metadata_t standard_metadata);\n"
    "package V1Switch<H, M>(Parser<H, M> p, _ vr, _ ig, _ eg, _ ck, _ dep);\n";

/* What PSA and PNA have in common. */
static const char portable[] =
    "#include <core.p4>\n"
    "typedef error ParserError_t;\n"
    "extern InternetChecksum {\n"
    "  void clear();\n"
    "  void add<T>(in T data);\n"
    "  void subtract<T>(in T data);\n"
    "  bit<16> get();\n"
    "  bit<16> get_state();\n"
    "  void set_state(in bit<16> checksum_state);\n"
    "}\n"
    "extern Checksum<W> { void clear(); void update<T>(in T data); W get(); }\n"
    "extern Hash<O> {\n"
    "  O get_hash<D>(in D data);\n"
    "  O get_hash<T, D>(in T base, in D data, in T max);\n"
    "}\n"
    "extern Counter<W, S> { void count(in S index); }\n"
    "extern Register<T, S> { T read(in S index); void write(in S index, in T value); }\n"
    "extern Random<T> { T read(); }\n";

static const char psa[] =
    "const PortId_t PSA_PORT_RECIRCULATE = (PortId_t) 0xfffffffa;\n"
    "const PortId_t PSA_PORT_CPU = (PortId_t) 0xfffffffd;\n"
    "const CloneSessionId_t PSA_CLONE_SESSION_TO_CPU = (CloneSessionId_t) 0;\n"
    "enum PSA_PacketPath_t { NORMAL, NORMAL_UNICAST, NORMAL_MULTICAST, CLONE_I2E, CLONE_E2E,\n"
    "                        RESUBMIT, RECIRCULATE }\n"
    "enum PSA_HashAlgorithm_t { IDENTITY, CRC32, CRC32_CUSTOM, CRC16, CRC16_CUSTOM,\n"
    "                           ONES_COMPLEMENT16, TARGET_DEFAULT }\n"
    "enum PSA_CounterType_t { PACKETS, BYTES, PACKETS_AND_BYTES }\n"
    "enum PSA_MeterColor_t { RED, GREEN, YELLOW }\n"
    "struct psa_ingress_parser_input_metadata_t {\n"
    "  PortId_t ingress_port; PSA_PacketPath_t packet_path;\n"
    "}\n"
    "struct psa_egress_parser_input_metadata_t {\n"
    "  PortId_t egress_port; PSA_PacketPath_t packet_path;\n"
    "}\n"
    "struct psa_ingress_input_metadata_t {\n"
    "  PortId_t ingress_port; PSA_PacketPath_t packet_path; Timestamp_t ingress_timestamp;\n"
    "  ParserError_t parser_error;\n"
    "}\n"
    "struct psa_ingress_output_metadata_t {\n"
    "  ClassOfService_t class_of_service; bool clone; CloneSessionId_t clone_session_id;\n"
    "  bool drop; bool resubmit; MulticastGroup_t multicast_group; PortId_t egress_port;\n"
    "}\n"
    "struct psa_egress_input_metadata_t {\n"
    "  ClassOfService_t class_of_service; PortId_t egress_port; PSA_PacketPath_t packet_path;\n"
    "  EgressInstance_t instance; Timestamp_t egress_timestamp; ParserError_t parser_error;\n"
    "}\n"
    "struct psa_egress_output_metadata_t {\n"
    "  bool clone; CloneSessionId_t clone_session_id; bool drop;\n"
    "}\n"
    "extern void assert(in bool check);\n"
    "extern void assume(in bool check);\n"
    "extern PacketReplicationEngine {}\n"
    "extern BufferingQueueingEngine {}\n"
    "package IngressPipeline(_ ip, _ ig, _ id);\n"
    "package EgressPipeline(_ ep, _ eg, _ ed);\n"
    "package PSA_Switch(_ ingress, _ pre, _ egress, _ bqe);\n";

static const char pna[] =
    "const InterfaceId_t PNA_PORT_CPU = (InterfaceId_t) 0xfffffffd;\n"
    "const MirrorSessionId_t PNA_MIRROR_SESSION_TO_CPU = (MirrorSessionId_t) 0;\n"
    "enum PNA_Direction_t { NET_TO_HOST, HOST_TO_NET }\n"
    "enum PNA_PacketPath_t { FROM_NET_PORT, FROM_NET_LOOPEDBACK, FROM_NET_RECIRCULATED,\n"
    "                        FROM_HOST, FROM_HOST_LOOPEDBACK, FROM_HOST_RECIRCULATED }\n"
    "enum PNA_HashAlgorithm_t { TARGET_DEFAULT }\n"
    "enum PNA_CounterType_t { PACKETS, BYTES, PACKETS_AND_BYTES }\n"
    "enum PNA_MeterColor_t { RED, GREEN, YELLOW }\n"
    "struct pna_main_parser_input_metadata_t {\n"
    "  PNA_Direction_t direction; PassNumber_t pass; bool loopedback; PortId_t input_port;\n"
    "}\n"
    "struct pna_main_input_metadata_t {\n"
    "  PNA_Direction_t direction; PassNumber_t pass; bool loopedback; Timestamp_t timestamp;\n"
    "  ParserError_t parser_error; ClassOfService_t class_of_service; PortId_t input_port;\n"
    "}\n"
    "struct pna_main_output_metadata_t { ClassOfService_t class_of_service; }\n"
    "package PNA_NIC(_ main_parser, _ pre_control, _ main_control, _ main_deparser);\n";

/* PSA and PNA declare each of these as a type, a type for headers, and conversions between them. */
typedef struct {
  const char *name;
  int width, width_in_header;
} identifier_type;

static const identifier_type psa_types[] = {{"PortId", 32, 32},         {"MulticastGroup", 32, 32},
                                            {"CloneSessionId", 16, 16}, {"ClassOfService", 8, 8},
                                            {"PacketLength", 16, 16},   {"EgressInstance", 16, 16},
                                            {"Timestamp", 64, 64},      {NULL, 0, 0}};

static const identifier_type pna_types[] = {{"PortId", 32, 32},
                                            {"InterfaceId", 32, 32},
                                            {"MulticastGroup", 32, 32},
                                            {"MirrorSessionId", 16, 16},
                                            {"MirrorSlotId", 8, 8},
                                            {"ClassOfService", 8, 8},
                                            {"PacketLength", 16, 16},
                                            {"MulticastInstance", 16, 16},
                                            {"Timestamp", 64, 64},
                                            {"FlowId", 32, 32},
                                            {"ExpireTimeProfileId", 8, 8},
                                            {"PassNumber", 3, 8},
                                            {"SecurityAssocId", 32, 32},
                                            {NULL, 0, 0}};

static void declare_type(bytes *text, const char *name, const char *suffix, int width) {
  text_append(text, "typedef bit<%d> %s%sUint_t; type bit<%d> %s%s_t;\n", width, name, suffix,
              width, name, suffix);
}

static char *portable_architecture(const char *prefix, const identifier_type *types,
                                   const char *rest) {
  bytes text = {0};
  text_append(&text, "%s", portable);
  for (const identifier_type *type = types; type->name; type++) {
    const char *name = type->name;
    declare_type(&text, name, "", type->width);
    declare_type(&text, name, "InHeader", type->width_in_header);
    text_append(&text, "%s_t %s_%s_header_to_int(in %sInHeader_t x) { return (%s_t) x; }\n", name,
                prefix, name, name, name);
    text_append(&text, "%sInHeader_t %s_%s_int_to_header(in %s_t x) ", name, prefix, name, name);
    text_append(&text, "{ return (%sInHeader_t) x; }\n", name);
  }
  bytes_append(&text, rest, strlen(rest) + 1);
  return (char *)text.items;
}

/* The guards are those of the real files, so that a program may reach both and get one. */
static char *guarded(const char *guard, char *text) {
  char *whole = string_format("#ifndef %s\n#define %s\n%s#endif\n", guard, guard, text);
  free(text);
  return whole;
}

char *p4_built_in_include(const char *name) {
  if (!strcmp(name, "core.p4"))
    return guarded("_CORE_P4_", string_copy(core));
  if (!strcmp(name, "v1model.p4"))
    return guarded("_V1_MODEL_P4_", string_copy(v1model));
  if (!strcmp(name, "psa.p4") || !strcmp(name, "bmv2/psa.p4"))
    return guarded("__PSA_P4__", portable_architecture("psa", psa_types, psa));
  if (!strcmp(name, "pna.p4"))
    return guarded("__PNA_P4__", portable_architecture("pna", pna_types, pna));
  return NULL;
}
