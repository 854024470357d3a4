"""The providers that tinypane knows."""

from __future__ import annotations

from tinypane.server.gateways._gateway import (
    Answer,
    Fields,
    Gateway,
    Hop,
    MalformedRequest,
    flag_field,
    form_fields,
    text_field,
)


class AfricasTalking(Gateway):
    name = "africastalking"

    def parse(self, body: bytes) -> Fields:
        return form_fields(body)

    def read(self, fields: Fields) -> Hop:
        # The notice that a call has ended has a status, and no text.
        is_notice = "status" in fields and "text" not in fields
        text = "" if is_notice else fields["text"]
        code = fields.get("serviceCode", "")
        return Hop(
            fields["sessionId"], fields["phoneNumber"], text, code=code, is_history=True, is_hang_up=is_notice
        )

    def write(self, fields: Fields, answer: Answer) -> str:
        return f"{'END' if answer.ends else 'CON'} {answer.text}"


class Arkesel(Gateway):
    name = "arkesel"
    shared_codes = ("928", "920")

    def read(self, fields: Fields) -> Hop:
        is_first = flag_field(fields, "newSession")
        text = text_field(fields, "userData", "" if is_first else None)
        return Hop(text_field(fields, "sessionID"), text_field(fields, "msisdn"), text, is_first)

    def write(self, fields: Fields, answer: Answer) -> Fields:
        echoed = {name: text_field(fields, name, "") for name in ("sessionID", "userID", "msisdn")}
        return {**echoed, "message": answer.text, "continueSession": not answer.ends}


class Hubtel(Gateway):
    name = "hubtel"

    def read(self, fields: Fields) -> Hop:
        kind = text_field(fields, "Type").lower()
        if kind not in ("initiation", "favorite", "response", "release", "timeout", "query"):
            raise MalformedRequest("Type is none of Hubtel's")
        return Hop(
            text_field(fields, "SessionId"),
            text_field(fields, "Mobile"),
            text_field(fields, "Message", None if kind == "response" else ""),
            is_first=kind in ("initiation", "favorite"),
            number=text_field(fields, "Sequence", "") or None,
            code=text_field(fields, "ServiceCode", ""),
            is_hang_up=kind in ("release", "timeout", "query"),
        )

    def write(self, fields: Fields, answer: Answer) -> Fields:
        return {
            "SessionId": fields["SessionId"],
            "Type": "Release" if answer.ends else "Response",
            "Message": answer.text,
            "Label": answer.text.strip().partition("\n")[0],
            "ClientState": "",
            "DataType": "display" if answer.ends else "input",
            "FieldType": "text",
        }


class Nalo(Gateway):
    name = "nalo"
    characters = 120
    shared_codes = ("920",)

    def read(self, fields: Fields) -> Hop:
        is_first = flag_field(fields, "MSGTYPE")
        text = text_field(fields, "USERDATA", "" if is_first else None)
        return Hop(text_field(fields, "SESSIONID"), text_field(fields, "MSISDN"), text, is_first)

    def write(self, fields: Fields, answer: Answer) -> Fields:
        echoed = {name: text_field(fields, name, "") for name in ("USERID", "MSISDN")}
        return {**echoed, "MSG": answer.text, "MSGTYPE": not answer.ends}


PROVIDERS: tuple[Gateway, ...] = (AfricasTalking(), Arkesel(), Hubtel(), Nalo())
